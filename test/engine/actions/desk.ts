import { actionsWith, withCashLine, type Actions, type Dealing } from "../../../src/engine/actions/actions";
import type { Basis } from "../../../src/engine/matching/portfolio";
import { PARALLEL_STRESSES, portfolioOf, randomHoldings, type Holding } from "../../support/portfolios";

/** An asset of 100 nominal, with the terms on which it may be traded. */
export type Line = Holding & { terms?: Partial<Dealing> & Pick<Dealing, "side"> };

export interface Desk {
  lines: Line[];
  liabilities: number[][];
  basis?: Partial<Basis>;
}

export const termsOf = ({ terms }: Line) =>
  terms ? { size: 100, haircut: 0, cost: 0, least: 0, most: 100, lot: 0, ...terms } : null;

export const bookOf = ({ liabilities, basis }: Desk, holdings: Holding[]) =>
  portfolioOf(holdings, liabilities, { basis, stresses: PARALLEL_STRESSES });

/** The arguments of `restore`, but for the solver. */
export function problemOf(desk: Desk, changes: Partial<Actions> = {}) {
  const actions = actionsWith(desk.lines.length, { dealings: desk.lines.map(termsOf), ...changes });
  return [withCashLine(bookOf(desk, desk.lines)), actions] as const;
}

export const cashOf = (value: number): Holding => ({ sector: "Cash", marketValue: value, flows: [[0, value]] });

export const times = (holding: Holding, multiple: number): Holding => ({
  ...holding,
  marketValue: multiple * holding.marketValue,
  flows: holding.flows.map(([time, amount]) => [time, multiple * amount]),
});

/** What is held after trading these amounts of the lines, worked out by hand; null if the cash does not cover them. */
export function afterTrading(desk: Desk, amounts: number[], injected = 0) {
  let [cash, cost] = [injected, 0];
  const holdings = desk.lines.flatMap((line, i) => {
    const terms = termsOf(line);
    const share = amounts[i] / 100;
    const paid = terms ? share * Math.abs(line.marketValue) * (terms.cost + terms.haircut) : 0;
    cost += paid;
    cash += (terms?.side === "buy" ? -1 : 1) * share * line.marketValue - paid;
    const held = terms?.side === "buy" ? share : 1 - share;
    return held > 0 ? [times(line, held)] : [];
  });
  return cash < -1e-9 ? null : { portfolio: bookOf(desk, cash > 1e-9 ? [...holdings, cashOf(cash)] : holdings), cost };
}

/** A book of six years that has lost its bonds of the first two, which are on offer instead. */
export function shortOfEarlyBonds(seed: number, basis: Partial<Basis> = {}, unit = 1): Desk {
  const { holdings, liabilities } = randomHoldings(seed, { assets: 12, years: 6, cover: 1.9, unit });
  const lines = holdings.map((holding, i): Line => {
    const cost = 0.001 * (1 + ((seed + 3 * i) % 7));
    return { ...holding, terms: i % 6 < 2 ? { side: "buy", cost } : { side: "sell", cost, haircut: 0.002 * (i % 3) } };
  });
  return { lines, liabilities, basis };
}
