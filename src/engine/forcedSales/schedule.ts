import type { Flows } from "../cashflows/flows";
import { discountFactor } from "../market/curve";
import { dateOf, keptSpread, lastDate, riskyDiscount, type Holding, type SalesBasis } from "./holdings";

/** A whole holding on the grid, in present values over `Schedule.scale`. Arrays run from date 0 to the last. */
export interface Position {
  /** Its de-risked flows in the period that each date ends. */
  readonly income: Float64Array;
  /** What selling it at each date, after that date's income, brings in and loses. */
  readonly proceeds: Float64Array;
  readonly loss: Float64Array;
  /** Whether what is left of it must be sold at the last date. */
  readonly runsOff: boolean;
}

/** In present values the cash balance earns nothing, so it is a plain running total. */
export interface Schedule {
  readonly dates: number;
  readonly scale: number;
  readonly outgo: Float64Array;
  readonly positions: readonly Position[];
}

function positionOf(holding: Holding, basis: SalesBasis, dates: number, scale: number): Position {
  const { curve, compounding, datesAYear } = basis;
  const size = holding.quantity / scale;
  // The entry after the last date gathers all later flows.
  const [income, market] = [new Float64Array(dates + 2), new Float64Array(dates + 2)];
  const { times, amounts } = holding.flows;
  for (let k = 0; k < times.length; k++) {
    const date = Math.min(dates + 1, dateOf(times[k], datesAYear));
    income[date] += size * amounts[k] * riskyDiscount(curve, compounding, keptSpread(holding), times[k]);
    market[date] += size * amounts[k] * riskyDiscount(curve, compounding, holding.marketSpread, times[k]);
  }
  if (holding.stockPrice !== null) {
    income[dates + 1] = market[dates + 1] = size * holding.stockPrice * (1 - basis.equityShock);
  }
  const [proceeds, loss] = [new Float64Array(dates + 2), new Float64Array(dates + 2)];
  for (let date = dates; date >= 0; date--) {
    proceeds[date] = proceeds[date + 1] + market[date + 1];
    loss[date] = loss[date + 1] + (income[date + 1] - market[date + 1]);
  }
  return { income, proceeds, loss, runsOff: basis.runOff && market[dates + 1] !== 0 };
}

export function scheduleOf(holdings: readonly Holding[], liabilities: Flows, basis: SalesBasis): Schedule {
  const dates = lastDate(liabilities, basis.datesAYear);
  const due = new Float64Array(dates + 1);
  for (let k = 0; k < liabilities.times.length; k++) {
    const time = liabilities.times[k];
    due[Math.min(dates, dateOf(time, basis.datesAYear))] += liabilities.amounts[k] * discountFactor(basis.curve, time);
  }
  // A period's outgo is then about 1, which suits the solver's tolerances.
  const scale = due.reduce((sum, value) => sum + Math.abs(value), 0) / dates || 1;
  const positions = holdings.map((holding) => positionOf(holding, basis, dates, scale));
  return { dates, scale, outgo: due.map((value) => value / scale), positions };
}
