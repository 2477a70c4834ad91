import { annualEffectiveRate } from "../cashflows/aer";
import { presentValue, type Flows } from "../cashflows/flows";
import { Refusal } from "../refusal";
import type { Solver } from "../solver/programme";
import { keptSpread, valueAfter, type Holding, type SalesBasis } from "./holdings";
import { leastLoss } from "./leastLoss";
import { replay, type Replay, type Sale } from "./replay";
import { offerCosts, type Offer } from "./salesProgramme";
import { scheduleOf, type Schedule } from "./schedule";

export interface Duals {
  /** For each grid date, the rise in the loss for one more unit of liability then, both in present value. */
  readonly cash: readonly number[];
  /** For each holding, the rise in the loss for one more unit of it. */
  readonly holdings: readonly number[];
}

export type ApplicationRatio = { readonly bel: number; readonly maximum: number } & (
  | (Omit<Replay, "faults"> & {
      readonly status: "optimal";
      /** Null where the holdings earn no spread to take a share of. */
      readonly ratio: number | null;
      readonly adjustment: number;
      /** The adjustment as a rise in the liabilities' single continuous rate; null where there is no such rate. */
      readonly rate: number | null;
      readonly duals: Duals | null;
    })
  /** No plan pays the liabilities without `cashLacking` more at the start. */
  | { readonly status: "infeasible"; readonly cashLacking: number }
);

/** The single continuous rate at which flows are worth a value. */
export function continuousRate(flows: Flows, value: number): number | null {
  const aer = annualEffectiveRate(flows, value);
  return aer.status === "one" ? Math.log1p(aer.rate) : null;
}

function salesOf(
  holdings: readonly Holding[],
  schedule: Schedule,
  offers: readonly Offer[],
  shares: Float64Array,
): Sale[] {
  const left = holdings.map(() => 1);
  const sales: Sale[] = [];
  const sell = ({ asset, date }: Offer, share: number): void => {
    if (share <= 1e-12) return;
    left[asset] -= share;
    sales.push({ asset, date, units: share * holdings[asset].quantity });
  };
  offers.forEach((offer, k) => sell(offer, shares[k]));
  schedule.positions.forEach(({ runsOff }, asset) => runsOff && sell({ asset, date: schedule.dates }, left[asset]));
  return sales.sort((x, y) => x.date - y.date || x.asset - y.asset);
}

function dualsOf(holdings: readonly Holding[], schedule: Schedule, prices: Float64Array): Duals {
  const { dates, scale, positions } = schedule;
  const perUnit = positions.map((position, asset) => {
    const { income, proceeds, loss, runsOff } = position;
    const ifKept = prices.reduce((sum, price, k) => sum - price * income[k + 1], 0);
    const atEnd = runsOff ? loss[dates] - prices[dates - 1] * proceeds[dates] : 0;
    const ifSold = offerCosts(position, dates, prices, { loss: 1, cash: null }).reduce((x, y) => Math.min(x, y));
    return holdings[asset].quantity > 0 ? ((ifKept + atEnd + ifSold) * scale) / holdings[asset].quantity : 0;
  });
  return { cash: Array.from(prices, (price) => Math.max(0, price)), holdings: perUnit };
}

/** The share of the most that the MA can be worth which survives forced sales (Castellani, De Felice and Moriconi). */
export function applicationRatio(
  holdings: readonly Holding[],
  liabilities: Flows,
  basis: SalesBasis,
  solver: Solver,
  seconds = 60,
): ApplicationRatio {
  const bel = presentValue(liabilities, basis.curve);
  const maximum = holdings.reduce((sum, holding) => {
    const gain =
      valueAfter(holding, basis, keptSpread(holding), 0) - valueAfter(holding, basis, holding.marketSpread, 0);
    return sum + holding.quantity * gain;
  }, 0);
  const schedule = scheduleOf(holdings, liabilities, basis);
  const plan = leastLoss(schedule, solver, seconds);
  if (plan.status === "infeasible")
    return { status: "infeasible", bel, maximum, cashLacking: plan.cash * schedule.scale };

  const { faults, ...replayed } = replay(
    holdings,
    liabilities,
    basis,
    salesOf(holdings, schedule, plan.offers, plan.shares),
  );
  if (faults.length > 0) {
    throw new Refusal(
      `The solver's sales plan failed its replay (${faults[0]}), so it is not shown. Try another Grid.`,
    );
  }
  const adjustment = maximum - replayed.loss;
  const [before, after] = [continuousRate(liabilities, bel), continuousRate(liabilities, bel - adjustment)];
  return {
    status: "optimal",
    bel,
    maximum,
    ...replayed,
    ratio: maximum > 0 ? Math.max(0, 1 - replayed.loss / maximum) : null,
    adjustment,
    rate: before === null || after === null ? null : after - before,
    duals: plan.prices && dualsOf(holdings, schedule, plan.prices),
  };
}
