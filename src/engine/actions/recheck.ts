import { pairsOf } from "../matching/pairs";
import type { Portfolio } from "../matching/portfolio";
import { dot } from "../matching/pricing";
import type { Actions, Dealing } from "./actions";
import { isReadyCash, spreadChargesOf } from "./deals";
import { multiplesAfter, type Plan, type Trade } from "./plan";

/** For the rounding of binary arithmetic alone. */
const CLOSE = 1e-11;

const exceeds = (value: number, most: number, size = most): boolean => !(value <= most + CLOSE * Math.abs(size));

/** The trades that stand for themselves, or for their pair as its largest part. */
function leaders({ assets }: Portfolio, trades: readonly Trade[]): Trade[] {
  const largest = new Map<string | number, Trade>();
  for (const trade of trades) {
    const key = assets[trade.asset].pair || trade.asset;
    const rival = largest.get(key);
    if (!rival || Math.abs(trade.marketValue) > Math.abs(rival.marketValue)) largest.set(key, trade);
  }
  return [...largest.values()];
}

/** A pair is one trade, and spending cash is none. */
export function tradeCount(portfolio: Portfolio, { trades }: Plan): number {
  return leaders(portfolio, trades).filter(({ asset }) => !isReadyCash(portfolio.assets[asset])).length;
}

function amountFaults(portfolio: Portfolio, { dealings }: Actions, trades: readonly Trade[]): string[] {
  const leading = new Set(leaders(portfolio, trades));
  const shares = new Map(trades.map(({ asset, amount }) => [asset, amount / (dealings[asset]?.size ?? NaN)]));
  const apart = pairsOf(portfolio).filter(([first, ...rest]) =>
    rest.some((i) => exceeds(Math.abs((shares.get(i) ?? 0) - (shares.get(first) ?? 0)), 0, 1)),
  );
  const faults = trades.flatMap((trade) => {
    const { id, whole } = portfolio.assets[trade.asset];
    const { side, amount } = trade;
    const terms = dealings[trade.asset];
    if (terms?.side !== side) return [`${id} may not be ${side === "buy" ? "bought" : "sold"}.`];
    const { size, least, most, lot } = terms;
    const leads = leading.has(trade);
    const odd = lot > 0 && exceeds(Math.abs(amount - lot * Math.round(amount / lot)), 0, amount);
    const inWholePair = leads && portfolio.assets[trade.asset].pair !== "" && amount === size;
    return [
      exceeds(amount, side === "sell" ? Math.min(most, size) : most) && `${id} is above its most amount.`,
      leads && exceeds(least, amount) && `${id} is below its least amount.`,
      leads && !whole && !inWholePair && odd && `${id} is not in whole lots.`,
      whole && amount !== size && `${id} is not traded whole.`,
    ].filter((fault) => fault !== false);
  });
  return [...faults, ...apart.map(([first]) => `The pair ${portfolio.assets[first].pair} is traded apart.`)];
}

function moneyFaults(portfolio: Portfolio, actions: Actions, plan: Plan): string[] {
  const { mostCash, costBudget, purchaseCaps, spreadCharge, aim } = actions;
  const bought = new Map<number, number>();
  let [costs, outlay] = [0, 0];
  for (const { asset, side, amount } of aim === "most out" ? [] : plan.trades) {
    const { size, haircut, cost } = actions.dealings[asset] as Dealing;
    const value = (portfolio.assets[asset].marketValue * amount) / size;
    costs += Math.abs(value) * (haircut + cost);
    outlay += side === "buy" ? value : -value;
    if (side === "buy") bought.set(asset, value);
  }
  const total = portfolio.assets.reduce((sum, { marketValue }) => sum + Math.abs(marketValue), plan.cash);
  const charge = dot(multiplesAfter(portfolio, actions, plan), spreadChargesOf(portfolio, actions));
  const boughtOf = (members: readonly number[]): number => members.reduce((sum, i) => sum + (bought.get(i) ?? 0), 0);
  return [
    exceeds(outlay + costs + plan.cashHeld, plan.cash, total) && "Purchases are above proceeds plus cash.",
    mostCash !== null && exceeds(plan.cash, mostCash) && "The cash is above the most allowed.",
    costBudget !== null && exceeds(costs, costBudget) && "The cost is above the budget.",
    spreadCharge !== null && exceeds(charge, spreadCharge.budget) && "The spread charge is above its budget.",
    ...purchaseCaps.map(({ name, members, most }) => exceeds(boughtOf(members), most) && `${name} is above its cap.`),
  ].filter((fault) => fault !== false);
}

/** The independent check of a plan, from its amounts and with no solver: every term that it breaks. */
export function faultsOf(portfolio: Portfolio, actions: Actions, plan: Plan): string[] {
  const faults = amountFaults(portfolio, actions, plan.trades);
  if (plan.trades.some(({ asset }) => !actions.dealings[asset])) return faults;
  const count = tradeCount(portfolio, plan);
  if (count < actions.leastTrades) faults.push("There are too few trades.");
  if (count > (actions.mostTrades ?? Infinity)) faults.push("There are too many trades.");
  return [...faults, ...moneyFaults(portfolio, actions, plan)];
}
