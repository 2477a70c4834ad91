import { presentValue, yearOf, type Flows } from "../cashflows/flows";
import { discountFactor, type Curve } from "../market/curve";

/** The limit in the 2013 impact study. It is not law. */
export const MISMATCH_SCREEN = 0.15;

/** One year's flows, in present value. */
export interface MismatchYear {
  readonly year: number;
  readonly liabilities: number;
  readonly assets: number;
  readonly shortfall: number;
}

export interface Mismatch {
  /** The shortfall over the best estimate. */
  readonly value: number;
  readonly shortfall: number;
  readonly bel: number;
  readonly years: readonly MismatchYear[];
}

function valuesByYear({ times, amounts }: Flows, curve: Curve): number[] {
  const values: number[] = [];
  for (let k = 0; k < times.length; k++) {
    const index = yearOf(times[k]) - 1;
    values[index] = (values[index] ?? 0) + amounts[k] * discountFactor(curve, times[k]);
  }
  return Array.from(values, (value) => value ?? 0);
}

/** The sum of each year's discounted shortfall. A surplus in one year covers nothing in another. */
export function discountedMismatch(assets: Flows, liabilities: Flows, curve: Curve): Mismatch {
  const [income, outgo] = [valuesByYear(assets, curve), valuesByYear(liabilities, curve)];
  const years = Array.from({ length: Math.max(income.length, outgo.length) }, (_, k) => {
    const [due, paid] = [outgo[k] ?? 0, income[k] ?? 0];
    return { year: k + 1, liabilities: due, assets: paid, shortfall: Math.max(0, due - paid) };
  });
  const shortfall = years.reduce((sum, year) => sum + year.shortfall, 0);
  const bel = presentValue(liabilities, curve);
  return { value: shortfall / bel, shortfall, bel, years };
}
