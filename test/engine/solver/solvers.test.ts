import { hypothecate } from "../../../src/engine/optimiser/hypothecate";
import { loadSolver } from "../../../src/engine/solver/load";
import { randomPortfolio, seeds } from "../../support/portfolios";

const atMost = (values, upper) => ({ index: [...values.keys()], values, lower: -Infinity, upper });

describe.each(["HiGHS", "JavaScript"])("%s", (name) => {
  const solve = async (programme) => (await loadSolver(name)).solve(programme);
  // The rows cross at (3, 1.5), where 5x + 4y is 21. Among whole numbers (4, 0) gives 20.
  const base = {
    cost: [-5, -4],
    lower: [0, 0],
    upper: [Infinity, Infinity],
    rows: [atMost([6, 4], 24), atMost([1, 2], 6)],
  };

  test("finds the corner worked out by hand", async () => {
    const { x, objective } = await solve(base);
    expect([...x, objective].map((value) => +value.toFixed(8))).toEqual([3, 1.5, -21]);
  });

  test("keeps whole numbers whole", async () => {
    expect((await solve({ ...base, integers: [0, 1] })).objective).toBeCloseTo(-20, 8);
  });

  test("takes variables that are free, fixed or start above zero", async () => {
    const row = { index: [0, 1, 2], values: [1, 1, 1], lower: 1, upper: 1 };
    const { x } = await solve({ cost: [0, 1, 0], lower: [-Infinity, 2, 5], upper: [Infinity, 9, 5], rows: [row] });
    expect([...x].map((value) => +value.toFixed(8))).toEqual([-6, 2, 5]);
  });

  test("tells no solution from no limit", async () => {
    expect((await solve({ ...base, lower: [5, 0] })).status).toBe("infeasible");
    const half = { index: [0], values: [2], lower: 1, upper: 1 };
    expect((await solve({ ...base, rows: [...base.rows, half], integers: [0] })).status).toBe("infeasible");
    expect((await solve({ ...base, rows: [atMost([1, -1], 1)] })).status).toBe("unbounded");
  });
});

test.each([
  ["the default tests", {}],
  ["Test 2 binding", { basis: { test2Limit: 0.003 } }],
  ["a weighted FS", { basis: { fsMethod: "value weighted" } }],
  ["a few whole assets", { change: (holding, i) => ({ ...holding, whole: i < 5 }) }],
  ["too few assets", { cover: 0.9 }],
])("the two solvers agree on a portfolio with %s", async (_, shape) => {
  const solvers = [await loadSolver("HiGHS"), await loadSolver("JavaScript")];
  for (const seed of seeds(3)) {
    const [highs, fallback] = solvers.map((solver) =>
      hypothecate(randomPortfolio(seed, shape), solver, { conflicts: false }),
    );
    expect(fallback.status).toBe(highs.status);
    if (highs.assessment) expect(Math.abs(fallback.assessment.ma - highs.assessment.ma)).toBeLessThan(1e-6);
  }
});

test("the JavaScript solver refuses a portfolio above its limit, and says what to do", async () => {
  const solver = await loadSolver("JavaScript");
  expect(() => hypothecate(randomPortfolio(1, { assets: 1500 }), solver)).toThrow(/at most 1200.*Use HiGHS/);
});
