import { presentValue, yearOf, type Flows } from "../cashflows/flows";
import { discountFactor, spotRate, type Curve } from "../market/curve";
import type { Test1Year } from "./assessment";
import type { Basis } from "./portfolio";

export function lastYearOf({ times, amounts }: Flows): number {
  let last = 1;
  for (let k = 0; k < times.length; k++) if (amounts[k] !== 0) last = Math.max(last, yearOf(times[k]));
  return last;
}

/** Test 1 values a flow by `discount` and rolls the running total up to a year by dividing by `atYear`. */
export function test1Factors(
  curve: Curve,
  timing: Basis["test1Timing"],
): { discount: (time: number) => number; atYear: (year: number) => number } {
  const exact = (time: number): number => discountFactor(curve, time);
  if (timing === "exact") return { discount: exact, atYear: exact };
  const atYear = (year: number): number => (1 + spotRate(curve, year)) ** -(year - 0.5);
  return { discount: (time) => atYear(yearOf(time)), atYear };
}

/** The worst accumulated shortfall of `assets` against `liabilities`, over the best estimate, and each year's. */
export function accumulatedShortfall(
  assets: Flows,
  liabilities: Flows,
  curve: Curve,
  timing: Basis["test1Timing"],
): { value: number; years: Test1Year[] } {
  const lastYear = lastYearOf(liabilities);
  const { discount, atYear } = test1Factors(curve, timing);
  const [income, outgo] = [assets, liabilities].map(({ times, amounts }) => {
    const paid = new Float64Array(lastYear);
    const present = new Float64Array(lastYear);
    for (let k = 0; k < times.length; k++) {
      const year = yearOf(times[k]);
      if (year > lastYear || amounts[k] === 0) continue;
      paid[year - 1] += amounts[k];
      present[year - 1] += amounts[k] * discount(times[k]);
    }
    return { paid, present };
  });
  let running = 0;
  const years = Array.from(outgo.paid, (paid, k) => {
    running += outgo.present[k] - income.present[k];
    return { year: k + 1, liabilities: paid, assets: income.paid[k], shortfall: running / atYear(k + 1) };
  });
  return { value: Math.max(0, ...years.map(({ shortfall }) => shortfall)) / presentValue(liabilities, curve), years };
}
