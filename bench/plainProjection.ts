import type { LifeTable } from "../src/engine/pensions/lifeTable";
import type { Pensions } from "../src/engine/pensions/policies";

/** Survivors at any age, with deaths spread evenly over each year of age. */
function survivorsOf({ firstAge, qx }: LifeTable): (age: number) => number {
  const lx = [1];
  for (const rate of qx) lx.push(lx[lx.length - 1] * (1 - rate));
  return (age) => {
    const year = Math.floor(age) - firstAge;
    return year >= qx.length ? 0 : lx[year] * (1 - (age % 1) * qx[year]);
  };
}

/**
 * The pensions paid in each month, worked out one payment at a time as a macro would. It shares no code with the
 * engine, and leaves out expenses and death benefits.
 */
export function plainProjection({ policies: p, tables, basis }: Pensions): number[] {
  const survivors = tables.map(survivorsOf);
  const paid = Array<number>(12 * 260).fill(0);
  const tiny = 1e-8;
  for (let i = 0; i < p.age.length; i++) {
    const [own, spouse] = [survivors[p.table[i]], survivors[p.spouseTable[i]]];
    const start = Math.round(p.deferral[i] * 12) / 12;
    const stop = Math.min(start + p.term[i], p.endAge[i] - p.age[i]);
    for (let k = 0; ; k++) {
      const opens = start + k / p.frequency[i];
      const time = p.inAdvance[i] ? opens : opens + 1 / p.frequency[i];
      const after = (moment: number): boolean => (p.inAdvance[i] ? time > moment - tiny : time > moment + tiny);
      const alive = own(p.age[i] + (after(start + p.guarantee[i]) ? time : start)) / own(p.age[i]);
      const widowed = p.reversion[i] > 0 ? ((1 - alive) * spouse(p.spouseAge[i] + time)) / spouse(p.spouseAge[i]) : 0;
      if (after(stop) || alive + widowed === 0) break;
      let amount = p.amount[i] / p.frequency[i];
      amount *= (1 + (p.linked[i] ? basis.inflation : p.escalation[i])) ** Math.floor(opens + tiny);
      if (p.age[i] < p.stepUpAge[i] && after(p.stepUpAge[i] - p.age[i])) amount *= 1 + p.stepUp[i];
      if (p.revisable[i]) amount *= 1 + basis.revisionLoading;
      paid[Math.round(time * 12)] += amount * (alive + p.reversion[i] * widowed);
    }
  }
  return paid;
}
