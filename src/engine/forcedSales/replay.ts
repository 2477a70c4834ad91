import type { Flows } from "../cashflows/flows";
import { discountFactor } from "../market/curve";
import { dateOf, keptSpread, lastDate, riskyDiscount, valueAfter, type Holding, type SalesBasis } from "./holdings";

export interface Sale {
  readonly asset: number;
  /** A grid date, from 1. */
  readonly date: number;
  readonly units: number;
}

export interface PricedSale extends Sale {
  /** In money of the date of sale. */
  readonly proceeds: number;
  /** In present value. */
  readonly loss: number;
}

/** The cash account at one grid date, in money of that date. */
export interface CashDate {
  readonly time: number;
  readonly income: number;
  readonly proceeds: number;
  readonly liabilities: number;
  readonly balance: number;
}

export interface Replay {
  readonly sales: readonly PricedSale[];
  readonly account: readonly CashDate[];
  readonly loss: number;
  /** What the plan breaks, in words; empty for a sound one. */
  readonly faults: readonly string[];
}

/** The share of the liabilities' value, or of a holding, that is put down to rounding. */
const TOLERANCE = 1e-7;

/** Runs a sales plan through the cash account from the inputs alone. It shares nothing with the linear programme. */
export function replay(
  holdings: readonly Holding[],
  liabilities: Flows,
  basis: SalesBasis,
  plan: readonly Sale[],
): Replay {
  const { curve, compounding, datesAYear } = basis;
  const dates = lastDate(liabilities, datesAYear);
  const discount = (date: number): number => discountFactor(curve, date / datesAYear);
  const [income, proceeds, due] = [0, 1, 2].map(() => new Float64Array(dates + 1));
  const faults: string[] = [];

  const salesOf = holdings.map((): Sale[] => []);
  const sales = plan.map((sale) => {
    const holding = holdings[sale.asset];
    const fetched = valueAfter(holding, basis, holding.marketSpread, sale.date);
    const loss = sale.units * (valueAfter(holding, basis, keptSpread(holding), sale.date) - fetched);
    const cash = (sale.units * fetched) / discount(sale.date);
    if (!(sale.units >= 0 && sale.date >= 1 && sale.date <= dates))
      faults.push(`a sale of ${holding.id} cannot be made`);
    proceeds[sale.date] += cash;
    salesOf[sale.asset].push(sale);
    return { ...sale, proceeds: cash, loss };
  });

  holdings.forEach((holding, asset) => {
    const heldUntil = (date: number): number =>
      salesOf[asset].reduce((units, sale) => units - (sale.date < date ? sale.units : 0), holding.quantity);
    const { times, amounts } = holding.flows;
    for (let k = 0; k < times.length; k++) {
      const date = dateOf(times[k], datesAYear);
      const value = amounts[k] * riskyDiscount(curve, compounding, keptSpread(holding), times[k]);
      if (date <= dates) income[date] += (heldUntil(date) * value) / discount(date);
    }
    const left = heldUntil(Infinity);
    const outlives = valueAfter(holding, basis, holding.marketSpread, dates) !== 0;
    if (left < -TOLERANCE * holding.quantity) faults.push(`more of ${holding.id} is sold than is held`);
    if (basis.runOff && outlives && left > TOLERANCE * holding.quantity) faults.push(`${holding.id} is left unsold`);
  });

  let size = 0;
  for (let k = 0; k < liabilities.times.length; k++) {
    const date = Math.min(dates, dateOf(liabilities.times[k], datesAYear));
    const value = liabilities.amounts[k] * discountFactor(curve, liabilities.times[k]);
    due[date] += value / discount(date);
    size += Math.abs(value);
  }

  const account: CashDate[] = [];
  for (let date = 1, balance = 0; date <= dates; date++) {
    balance = (balance * discount(date - 1)) / discount(date) + income[date] + proceeds[date] - due[date];
    const time = date / datesAYear;
    if (!(balance * discount(date) >= -TOLERANCE * size)) faults.push(`cash runs out at ${time.toFixed(2)} years`);
    const shown = Math.abs(balance) < 1e-11 * size ? 0 : balance;
    account.push({ time, income: income[date], proceeds: proceeds[date], liabilities: due[date], balance: shown });
  }
  return { sales, account, loss: sales.reduce((sum, { loss }) => sum + loss, 0), faults };
}
