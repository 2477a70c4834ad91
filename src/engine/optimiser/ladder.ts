import type { FlowTable } from "../cashflows/flowTable";
import { yearOf } from "../cashflows/flows";
import type { Portfolio } from "../matching/portfolio";
import { predictableOf } from "../matching/predictable";
import { priceAssets } from "../matching/pricing";
import { lastYearOf, test1Factors } from "../matching/test1";
import type { Coefficients, Holdings } from "./holdings";

/** One year of Test 1, in scaled money at its present value. */
export interface Rung {
  /** Each holding's de-risked flows in the year. */
  readonly income: Coefficients;
  /** The liabilities up to the end of the year. */
  readonly owed: number;
  /** The present value of a shortfall of 1 in this year. */
  readonly discount: number;
}

/** Sums each holding's flows by year. An asset's flows come from the first table in which it has any. */
function incomeByYear(
  tables: readonly FlowTable[],
  holdings: Holdings,
  years: number,
  discount: (time: number) => number,
): Coefficients[] {
  const { of, count, scale } = holdings;
  const sums = Array.from({ length: years }, () => new Float64Array(count));
  const done = new Uint8Array(of.length);
  for (const { times, start, timeIndex, amounts } of tables) {
    const factors = times.map((time) => scale * discount(time));
    const year = Int32Array.from(times, yearOf);
    for (let i = 0; i < of.length; i++) {
      if (done[i] || start[i] === start[i + 1]) continue;
      done[i] = 1;
      for (let k = start[i]; k < start[i + 1]; k++) {
        const slot = timeIndex[k];
        if (year[slot] <= years) sums[year[slot] - 1][of[i]] += amounts[k] * factors[slot];
      }
    }
  }
  const index = new Int32Array(count);
  return sums.map((values) => {
    let kept = 0;
    for (let u = 0; u < count; u++) {
      if (values[u] === 0) continue;
      index[kept] = u;
      values[kept++] = values[u];
    }
    return { index: index.slice(0, kept), values: values.slice(0, kept) };
  });
}

/** The years of Test 1 or, with the highly predictable assets paying late, of Test 5. */
export function ladderOf(portfolio: Portfolio, holdings: Holdings, test: "test 1" | "test 5"): Rung[] {
  const { liabilities, curve, basis, flows } = portfolio;
  const { discount, atYear } = test1Factors(curve, basis.test1Timing);
  const expected = { ...flows, amounts: priceAssets(portfolio).deRisked };
  const tables = test === "test 5" ? [predictableOf(portfolio).latest, expected] : [expected];
  const outgo = new Float64Array(lastYearOf(liabilities));
  for (let k = 0; k < liabilities.times.length; k++) {
    if (liabilities.amounts[k] !== 0)
      outgo[yearOf(liabilities.times[k]) - 1] += liabilities.amounts[k] * discount(liabilities.times[k]);
  }
  let owed = 0;
  return incomeByYear(tables, holdings, outgo.length, discount).map((income, k) => ({
    income,
    owed: (owed += holdings.scale * outgo[k]),
    discount: atYear(k + 1),
  }));
}
