import type { Plan, Trade } from "../../../src/engine/actions/plan";
import { faultsOf } from "../../../src/engine/actions/recheck";
import { problemOf, type Line } from "./desk";

const bond = (terms: Line["terms"], rest: Partial<Line> = {}): Line => ({
  marketValue: 200,
  flows: [[5, 250]],
  terms,
  ...rest,
});
const lines = [
  bond({ side: "sell", haircut: 0.04, cost: 0.01, least: 20, most: 80, lot: 10 }),
  bond({ side: "buy", cost: 0.01 }, { sector: "Financial", rating: { cqs: 2, notch: 0 } }),
  bond(undefined),
  bond({ side: "sell" }, { whole: true }),
  bond({ side: "sell" }, { pair: "P" }),
  bond({ side: "sell" }, { pair: "P" }),
];

function faults(amounts: Record<number, number>, changes = {}, money: Partial<Plan> = {}) {
  const trades = Object.entries(amounts).map(([asset, amount]): Trade => {
    const side = asset === "1" ? "buy" : "sell";
    return { asset: Number(asset), side, amount, fraction: amount / 100, marketValue: 2 * amount, cost: 0 };
  });
  return faultsOf(...problemOf({ lines, liabilities: [[5, 500]] }, changes), {
    cash: 0,
    cost: 0,
    cashHeld: 0,
    trades,
    ...money,
  });
}

// Selling 50 raises 100 less 5. Buying 47 takes 94 and 0.94.
const sound = { 0: 50, 1: 47 };

test("a list that keeps every term has no fault", () => {
  expect(faults(sound, { costBudget: 5.94, leastTrades: 2, mostTrades: 2 }, { cashHeld: 0.06 })).toEqual([]);
  expect(faults({ 4: 30, 5: 30 }, { mostTrades: 1 })).toEqual([]);
});

test.each([
  ["Purchases are above proceeds plus cash.", { 0: 50, 1: 47.1 }, {}, {}],
  ["Purchases are above proceeds plus cash.", sound, {}, { cashHeld: 0.07 }],
  ["X1 is above its most amount.", { 0: 90 }, {}, {}],
  ["X1 is below its least amount.", { 0: 10 }, {}, {}],
  ["X1 is not in whole lots.", { 0: 25 }, {}, {}],
  ["X3 may not be sold.", { 2: 10 }, {}, {}],
  ["X4 is not traded whole.", { 3: 99 }, {}, {}],
  ["The pair P is traded apart.", { 4: 30 }, {}, {}],
  ["There are too few trades.", sound, { leastTrades: 3 }, {}],
  ["There are too many trades.", sound, { mostTrades: 1 }, {}],
  ["The cost is above the budget.", sound, { costBudget: 5.93 }, {}],
  ["The cash is above the most allowed.", sound, { mostCash: 1 }, { cash: 2 }],
  ["Banks is above its cap.", sound, { purchaseCaps: [{ name: "Banks", members: [1], most: 93 }] }, {}],
  ["The spread charge is above its budget.", sound, { spreadCharge: { budget: 6, terms: { currency: "GBP" } } }, {}],
])("the check says: %s", (fault, amounts, changes, money) => {
  expect(faults(amounts, changes, money)).toEqual([fault]);
});
