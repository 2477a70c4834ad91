import { yearOf } from "../cashflows/flows";
import { discountFactor } from "../market/curve";
import { WORST_CQS } from "../market/rating";
import type { Asset } from "../matching/portfolio";
import { priceAssets } from "../matching/pricing";
import { yieldsOf } from "../matching/yields";
import type { BondList, Purchase } from "./purchases";

/** One bond for each maturity year, in whole units, and cash for what falls due before any of them matures. */
export interface Ladder {
  readonly purchases: readonly Purchase[];
  readonly cash: number;
}

/** The bonds that mature in one year, and the liabilities which that year's flows must meet. */
interface Rung {
  readonly year: number;
  readonly bonds: readonly number[];
  readonly due: number;
}

/** Picks one of a year's bonds. */
export type Choice = (bonds: readonly number[]) => number;

export interface Rungs {
  readonly list: BondList;
  /** In order of year. */
  readonly rungs: readonly Rung[];
  readonly dueAtOnce: number;
  /** For each bond, the de-risked flows of one unit in the hands of each rung; entry 0 is before the first. */
  readonly income: ReadonlyMap<number, Float64Array>;
}

/**
 * A year's flows pay what falls due from its end until the next rung matures. With `interest`, money that waits earns
 * the risk-free forward rate; without, it earns nothing.
 */
export function rungsOf(list: BondList, interest: boolean): Rungs {
  const { listed, bonds, unit } = list;
  const { liabilities, flows, curve } = listed;
  const { lastTime, deRisked } = priceAssets(listed);
  const weight = (time: number): number => (interest ? discountFactor(curve, time) : 1);
  const payingYears = Array.from(liabilities.times, (time) => Math.floor(time + 1e-9));
  const horizon = payingYears.reduce((last, year, k) => (liabilities.amounts[k] > 0 ? Math.max(last, year) : last), 0);
  const byYear = new Map<number, number[]>();
  for (const bond of bonds) {
    const year = yearOf(lastTime[bond]);
    if (year <= horizon) (byYear.get(year) ?? byYear.set(year, []).get(year))?.push(bond);
  }
  const years = [...byYear.keys()].sort((x, y) => x - y);
  const holderOf = Array.from({ length: horizon + 1 }, (_, year) => years.findLastIndex((rung) => rung <= year) + 1);

  const due = new Float64Array(years.length + 1);
  payingYears.forEach((year, k) => {
    due[holderOf[Math.min(year, horizon)]] += liabilities.amounts[k] * weight(liabilities.times[k]);
  });
  const income = new Map<number, Float64Array>();
  for (const bond of [...byYear.values()].flat()) {
    const received = new Float64Array(due.length);
    for (let k = flows.start[bond]; k < flows.start[bond + 1]; k++) {
      const time = flows.times[flows.timeIndex[k]];
      // A coupon in a year with no rung comes too late for the rung before, so it waits for the next.
      const holder = holderOf[yearOf(time)] + (byYear.has(yearOf(time)) ? 0 : 1);
      received[holder] += unit[bond] * deRisked[k] * weight(time);
    }
    income.set(bond, received);
  }
  const rungs = years.map((year, k) => ({ year, bonds: byYear.get(year) ?? [], due: due[k + 1] }));
  return { list, rungs, dueAtOnce: Math.max(0, due[0]), income };
}

/** From the last year back, buys the fewest units that meet what later bonds' coupons leave unpaid. */
export function buildLadder({ rungs, dueAtOnce, income }: Rungs, choose: Choice): Ladder {
  const chosen = rungs.map(({ bonds }) => choose(bonds));
  const unpaid = [0, ...rungs.map(({ due }) => due)];
  const purchases: Purchase[] = [];
  for (let holder = rungs.length; holder >= 1; holder--) {
    const asset = chosen[holder - 1];
    const received = income.get(asset) as Float64Array;
    const units = Math.ceil(unpaid[holder] / received[holder] - 1e-9);
    if (!(units > 0)) continue;
    purchases.unshift({ asset, units });
    for (let earlier = 1; earlier <= holder; earlier++) unpaid[earlier] -= units * received[earlier];
  }
  return { purchases, cash: dueAtOnce };
}

/** An unrated government or cash counts as the best step, and any other unrated asset as the worst. */
export function stepOf({ rating, sector }: Asset): number {
  return rating?.cqs ?? (sector === "Government" || sector === "Cash" ? 0 : WORST_CQS);
}

/** Of equals, the first listed. */
export function highestYield({ listed }: BondList): Choice {
  const yields = yieldsOf(listed).yield;
  return (bonds) => bonds.reduce((best, bond) => (yields[bond] > yields[best] ? bond : best));
}

export function bestRating(list: BondList): Choice {
  const step = (bond: number): number => stepOf(list.listed.assets[bond]);
  return (bonds) => {
    const best = bonds.reduce((least, bond) => Math.min(least, step(bond)), Infinity);
    return highestYield(list)(bonds.filter((bond) => step(bond) === best));
  };
}

export function atRandom(random: () => number): Choice {
  return (bonds) => bonds[Math.floor(random() * bonds.length)];
}
