import type { Liabilities } from "../matching/portfolio";
import { lifeAged, survival, type Life } from "./life";
import { limitingAge, monthlySurvivors } from "./lifeTable";
import type { Pensions } from "./policies";

/** Changes to the basis, each zero when left out. */
export interface PensionShock {
  /** The relative change in every mortality rate, for good: -0.2 for longer lives. */
  readonly mortality?: number;
  /** Added to the chance of dying in the next twelve months. */
  readonly nextYear?: number;
  /** The relative change in all expenses. */
  readonly expenses?: number;
  /** Added to the yearly growth of all expenses. */
  readonly expenseInflation?: number;
  /** The relative change in revisable pensions. */
  readonly revision?: number;
}

/** Expected outgo at each month from the valuation date. Projections of the same pensions have the same length. */
export interface Projection {
  /** Benefits and expenses together. */
  readonly amounts: Float64Array;
  /** The parts of `amounts` that are linked to inflation, and that are expenses. */
  readonly linked: Float64Array;
  readonly expenses: Float64Array;
  /** The value of each policy's outgo. */
  readonly values: Float64Array;
}

export type Discount = (time: number) => number;

/** Allows for rounding where an age or a term falls exactly on a payment. */
const SLACK = 1e-6;

/** Adds up policies under one shock. */
class Projector {
  private readonly survivors: Float64Array[];
  private readonly fixed: Float64Array;
  private readonly linked: Float64Array;
  private readonly upkeep: Float64Array;
  /** The expenses that come with a benefit of 1 at each month. */
  private readonly loading: Float64Array;
  private readonly discounts: Float64Array;
  /** The value of a benefit of 1 at each month, with its expenses. */
  private readonly worth: Float64Array;

  constructor(
    private readonly pensions: Pensions,
    private readonly shock: PensionShock,
    discount: Discount,
  ) {
    const { tables, basis } = pensions;
    // A guarantee or a young spouse can run on for as long again as the longest life.
    const months = 24 * Math.max(1, ...tables.map(limitingAge)) + 14;
    const multiplier = basis.mortalityScale * (1 + (shock.mortality ?? 0));
    const share = basis.expenseShare * (1 + (shock.expenses ?? 0));
    const monthly = (at: (month: number) => number): Float64Array =>
      Float64Array.from({ length: months }, (_, month) => at(month));
    this.survivors = tables.map((table) => monthlySurvivors(table, multiplier, 2 * months));
    this.fixed = new Float64Array(months);
    this.linked = new Float64Array(months);
    this.upkeep = new Float64Array(months);
    this.loading = monthly((month) => share * (1 + (shock.expenseInflation ?? 0)) ** Math.floor(month / 12));
    this.discounts = monthly((month) => discount(month / 12));
    this.worth = monthly((month) => this.discounts[month] * (1 + this.loading[month]));
  }

  /** Adds policy `i`, and returns its value. */
  add(i: number): number {
    const { policies } = this.pensions;
    const member = this.life(policies.age[i], policies.table[i]);
    const spouse = policies.reversion[i] > 0 ? this.life(policies.spouseAge[i], policies.spouseTable[i]) : null;
    const start = Math.round(policies.deferral[i] * 12);
    const end = Math.min(
      start + policies.term[i] * 12,
      (policies.endAge[i] - policies.age[i]) * 12,
      Math.max(member.months, spouse?.months ?? 0, start + policies.guarantee[i] * 12 + 12),
      this.fixed.length - 1,
    );
    return (
      this.addPension(i, member, spouse, start, end) +
      (policies.deathBenefit[i] > 0 ? this.addDeathBenefit(policies.deathBenefit[i], member, end) : 0) +
      (policies.expense[i] > 0 ? this.addUpkeep(i, member, spouse, start, end) : 0)
    );
  }

  /** Adds what has been gathered here to `total`. */
  addTo({ amounts, linked, expenses }: Projection): void {
    const { expensesLinked } = this.pensions.basis;
    for (let month = 0; month < amounts.length; month++) {
      const benefits = this.fixed[month] + this.linked[month];
      const cost = benefits * this.loading[month] + this.upkeep[month];
      amounts[month] += benefits + cost;
      expenses[month] += cost;
      linked[month] += this.linked[month] * (1 + this.loading[month]) + (expensesLinked ? this.upkeep[month] : 0);
    }
  }

  emptyProjection(): Projection {
    const monthly = (): Float64Array => new Float64Array(this.fixed.length);
    const values = new Float64Array(this.pensions.policies.age.length);
    return { amounts: monthly(), linked: monthly(), expenses: monthly(), values };
  }

  private life(age: number, table: number): Life {
    return lifeAged(age, this.survivors[table], limitingAge(this.pensions.tables[table]), this.shock.nextYear ?? 0);
  }

  private addPension(i: number, member: Life, spouse: Life | null, start: number, end: number): number {
    const { policies, basis } = this.pensions;
    const step = 12 / policies.frequency[i];
    // A payment belongs to the period that it opens, in advance, or closes, in arrears.
    const lag = policies.inAdvance[i] ? 0 : step;
    const lastBefore = (month: number): number => (lag ? Math.floor(month + SLACK) : Math.ceil(month - SLACK) - 1);
    const last = lastBefore(end);
    const lastGuaranteed = lastBefore(start + policies.guarantee[i] * 12);
    const stepUpMonth = (policies.stepUpAge[i] - policies.age[i]) * 12;
    // Someone already past the step-up age has it in today's amount.
    const lastUnstepped = stepUpMonth > SLACK ? lastBefore(stepUpMonth) : Infinity;
    const growth = 1 + (policies.linked[i] ? basis.inflation : policies.escalation[i]);
    const revised = policies.revisable[i] ? (1 + basis.revisionLoading) * (1 + (this.shock.revision ?? 0)) : 1;
    const outgo = policies.linked[i] ? this.linked : this.fixed;
    const share = policies.reversion[i];
    const reachesStart = start < member.months ? survival(member, start) : 0;
    const { worth } = this;

    let year = Math.floor(start / 12);
    let payment = (policies.amount[i] / policies.frequency[i]) * revised * growth ** year;
    let value = 0;
    let month = start + lag;
    while (month <= last) {
      // Payments up to `until` are of one size, and all guaranteed or none.
      const guaranteed = month <= lastGuaranteed;
      const stepped = month > lastUnstepped;
      const yearEnd = 12 * year + 11 + lag;
      const until = Math.min(last, yearEnd, guaranteed ? lastGuaranteed : last, stepped ? last : lastUnstepped) | 0;
      const size = stepped ? payment * (1 + policies.stepUp[i]) : payment;
      for (; month <= until; month += step) {
        const own = guaranteed ? reachesStart : survival(member, month);
        const paid = size * (spouse ? own + share * (1 - own) * survival(spouse, month) : own);
        outgo[month] += paid;
        value += paid * worth[month];
      }
      if (month > yearEnd) {
        year++;
        payment *= growth;
      }
    }
    return value;
  }

  private addDeathBenefit(benefit: number, member: Life, end: number): number {
    let value = 0;
    for (let month = 1; month <= Math.min(end + SLACK, member.months); month++) {
      const paid = benefit * (survival(member, month - 1) - survival(member, month));
      this.fixed[month] += paid;
      value += paid * this.worth[month];
    }
    return value;
  }

  /** A policy's own expenses fall at the start of each year in which anything may still be paid. */
  private addUpkeep(i: number, member: Life, spouse: Life | null, start: number, end: number): number {
    const { policies, basis } = this.pensions;
    const growth = 1 + basis.expenseInflation + (this.shock.expenseInflation ?? 0);
    const guaranteeEnd = start + policies.guarantee[i] * 12 - SLACK;
    let cost = policies.expense[i] * (1 + (this.shock.expenses ?? 0));
    let value = 0;
    for (let month = 0; month < end - SLACK; month += 12, cost *= growth) {
      const own = survival(member, month > start && month < guaranteeEnd ? start : month);
      const paid = cost * (spouse ? own + (1 - own) * survival(spouse, month) : own);
      this.upkeep[month] += paid;
      value += paid * this.discounts[month];
    }
    return value;
  }
}

/** The expected outgo of all policies. `discount` gives their values, which are plain totals without it. */
export function projectPensions(
  pensions: Pensions,
  shock: PensionShock = {},
  discount: Discount = () => 1,
): Projection {
  const projector = new Projector(pensions, shock, discount);
  const projection = projector.emptyProjection();
  for (let i = 0; i < projection.values.length; i++) projection.values[i] = projector.add(i);
  projector.addTo(projection);
  return projection;
}

/**
 * The outgo with the shock applied only to the policies whose value it raises, as the standard formula asks of its
 * mortality and longevity shocks. `base` is the unshocked projection on the same `discount`.
 */
export function projectWhereRising(
  pensions: Pensions,
  shock: PensionShock,
  discount: Discount,
  base = projectPensions(pensions, {}, discount),
): Projection {
  const shocked = projectPensions(pensions, shock, discount);
  const rises = (i: number): boolean => shocked.values[i] > base.values[i];
  if (base.values.every((_, i) => rises(i))) return shocked;
  if (!base.values.some((_, i) => rises(i))) return base;
  const [rising, others] = [new Projector(pensions, shock, discount), new Projector(pensions, {}, discount)];
  const projection = rising.emptyProjection();
  for (let i = 0; i < projection.values.length; i++) projection.values[i] = (rises(i) ? rising : others).add(i);
  rising.addTo(projection);
  others.addTo(projection);
  return projection;
}

/** The months in which any of the projections pays something. */
export function monthsPaid(...projections: readonly Projection[]): number[] {
  return [...projections[0].amounts.keys()].filter((month) => projections.some(({ amounts }) => amounts[month] > 0));
}

export function liabilitiesOf(projection: Projection): Liabilities {
  const months = monthsPaid(projection);
  return {
    times: months.map((month) => month / 12),
    amounts: months.map((month) => projection.amounts[month]),
    linked: months.map((month) => projection.linked[month]),
  };
}
