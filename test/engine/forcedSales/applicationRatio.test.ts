import fc from "fast-check";
import { denseLoss } from "../../../bench/denseSales";
import { applicationRatio } from "../../../src/engine/forcedSales/applicationRatio";
import { impliedSpread } from "../../../src/engine/forcedSales/holdings";
import { replay } from "../../../src/engine/forcedSales/replay";
import { loadSolver } from "../../../src/engine/solver/load";

let solver;
beforeAll(async () => (solver = await loadSolver()));

const flat = (rate) => ({ terms: [1], rates: [rate] });
const BASIS = { curve: flat(0), datesAYear: 1, runOff: true, compounding: "annual", equityShock: 0 };
// 100 due in a year is worth 80 at a spread of 25%, and due in two years, 64.
const zero = (time, quantity, terms = {}) => ({
  id: `Zero ${time}`,
  quantity,
  flows: { times: [time], amounts: [100] },
  marketSpread: 0.25,
  fundamentalSpread: 0,
  eligible: true,
  stockPrice: null,
  ...terms,
});
const stock = (quantity) => zero(0, quantity, { id: "Stock", flows: { times: [], amounts: [] }, stockPrice: 1 });
const due = (...amounts) => ({ times: amounts.map((_, k) => k + 1), amounts });
const ratioOf = (holdings, liabilities, basis = {}) =>
  applicationRatio(holdings, liabilities, { ...BASIS, ...basis }, solver);

describe("forced sales, worked by hand", () => {
  test("matched flows need no sale, and keep the whole adjustment", () => {
    expect(ratioOf([zero(1, 1), zero(2, 1)], due(100, 100))).toMatchObject({
      ratio: 1,
      loss: 0,
      sales: [],
      maximum: expect.closeTo(56, 9),
    });
  });

  test("128 due early sells two units at 64, and loses 36 on each", () => {
    const result = ratioOf([zero(2, 10)], due(128, 700));
    expect(result.sales).toEqual([
      { asset: 0, date: 1, units: expect.closeTo(2, 9), proceeds: expect.closeTo(128, 7), loss: expect.closeTo(72, 7) },
    ]);
    expect(result.ratio).toBeCloseTo(0.8, 10);
    expect(result.account[1].balance).toBeCloseTo(100, 7);
    expect(result.duals.cash).toEqual([expect.closeTo(36 / 64, 9), expect.closeTo(0, 9)]);
  });

  test("the dual of a short bond is the loss that one more would save", () => {
    expect(ratioOf([zero(2, 10), zero(1, 1)], due(228, 700)).duals.holdings[1]).toBeCloseTo((-100 * 36) / 64, 7);
  });

  test("with no plan, the cash lacking is the least that would make one", () => {
    expect(ratioOf([zero(2, 10)], due(128, 900))).toMatchObject({
      status: "infeasible",
      cashLacking: expect.closeTo(64, 6),
    });
  });

  test("a plan is found even where each unit of cash costs thousands in loss", () => {
    const distressed = zero(2, 10, { marketSpread: 99 });
    expect(ratioOf([distressed], due(0.05, 1)).loss).toBeCloseTo(5 * 99.99, 5);
  });

  test("run-off sells what outlives the liabilities", () => {
    const holdings = [zero(1, 1), zero(2, 1)];
    expect(ratioOf(holdings, due(100)).loss).toBeCloseTo(36, 9);
    expect(ratioOf(holdings, due(100), { runOff: false }).loss).toBe(0);
  });

  test("a stock is sold first and at no loss, for what the equity shock leaves", () => {
    expect(ratioOf([zero(2, 10), stock(128)], due(128, 700)).loss).toBeCloseTo(0, 7);
    expect(ratioOf([zero(2, 10), stock(128)], due(128, 700), { equityShock: 0.5 }).loss).toBeCloseTo(36, 7);
  });

  test("a stock grows at the risk-free rate", () => {
    expect(ratioOf([stock(100)], due(0, 120), { curve: flat(0.1) }).account[1].balance).toBeCloseTo(1, 7);
  });

  test("an ineligible bond earns nothing and loses nothing", () => {
    expect(ratioOf([zero(2, 10, { eligible: false })], due(128, 500))).toMatchObject({
      maximum: 0,
      loss: 0,
      ratio: null,
    });
  });

  test("a finer grid sees a gap within the year", () => {
    const [holdings, early] = [[zero(1, 10)], { times: [0.5, 1], amounts: [80, 800] }];
    expect(ratioOf(holdings, early).loss).toBe(0);
    expect(ratioOf(holdings, early, { datesAYear: 2 }).loss).toBeCloseTo(20, 7);
  });

  test("the adjustment as a rate is the rise in the liabilities' continuous rate", () => {
    expect(ratioOf([zero(2, 1)], due(0, 100)).rate).toBeCloseTo(Math.log(1.25), 10);
  });

  test("a price of 64 implies a spread of 25%", () => {
    expect(impliedSpread(zero(2, 1).flows, 64, flat(0), "annual")).toBeCloseTo(0.25, 12);
  });
});

describe("the replay", () => {
  const faults = (units, liabilities = due(128, 700)) =>
    replay([zero(2, 10)], liabilities, BASIS, [{ asset: 0, date: 1, units }]).faults;

  test("finds a plan that sells too little, too much, or leaves a bond in run-off", () => {
    expect(faults(2)).toEqual([]);
    expect(faults(1.99)).toEqual(["cash runs out at 1.00 years"]);
    expect(faults(11)).toContain("more of Zero 2 is sold than is held");
    expect(faults(2, due(128))).toEqual(["Zero 2 is left unsold"]);
  });

  test("stops a wrong plan from being shown", () => {
    const halving = {
      ...solver,
      solve: (programme) => {
        const solved = solver.solve(programme);
        return { ...solved, x: solved.x.map((x) => x / 2) };
      },
    };
    expect(() => applicationRatio([zero(2, 10)], due(128, 700), BASIS, halving)).toThrow(/failed its replay/);
  });
});

test("the least loss is that of the dense programme, by either solver", async () => {
  const fallback = await loadSolver("JavaScript");
  const bond = fc.record({
    months: fc.integer({ min: 3, max: 110 }),
    coupon: fc.nat(8),
    spread: fc.nat(400),
    eligible: fc.nat(5),
  });
  const basis = fc.record({
    datesAYear: fc.constantFrom(1, 2, 4, 12),
    runOff: fc.boolean(),
    compounding: fc.constantFrom("annual", "continuous", "added"),
  });
  const seen = new Set();
  fc.assert(
    fc.property(
      fc.array(bond, { minLength: 2, maxLength: 7 }),
      basis,
      fc.integer({ min: 5, max: 13 }),
      (bonds, choices, size) => {
        const holdings = bonds.map(({ months, coupon, spread, eligible }) => {
          const times = Array.from({ length: Math.ceil(months / 12) }, (_, k) => months / 12 - k);
          const flows = { times, amounts: times.map((_, k) => coupon + (k === 0 ? 100 : 0)) };
          return zero(0, 1, { flows, marketSpread: spread / 1e4, fundamentalSpread: 0.003, eligible: eligible > 0 });
        });
        const times = Array.from({ length: 12 }, (_, k) => (k + 1) / 2);
        const liabilities = { times, amounts: times.map(() => size * bonds.length) };
        const terms = { ...BASIS, ...choices, curve: flat(0.03) };
        const expected = denseLoss(holdings, liabilities, terms, solver);
        for (const each of [solver, fallback]) {
          const result = applicationRatio(holdings, liabilities, terms, each);
          seen.add(result.status);
          expect(result).toMatchObject(
            expected === null ? { status: "infeasible" } : { loss: expect.closeTo(expected, 5) },
          );
        }
      },
    ),
    { seed: 8, numRuns: 80 },
  );
  expect(seen.size).toBe(2);
});
