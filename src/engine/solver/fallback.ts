import type { Model, SolveResult } from "javascript-lp-solver";
import { Refusal } from "../refusal";
import type { Programme, Row, Solution, Solver } from "./programme";

/** Its dense tableau takes minutes beyond about this size. */
export const FALLBACK_MOST_VARIABLES = 1200;
/** Its branch and bound proves little beyond about this many. */
export const FALLBACK_MOST_INTEGERS = 30;
const PRECISION = 1e-10;

interface Library {
  Solve(model: Model, precision?: number): unknown;
}

function refuseIfLarge({ cost, integers = [] }: Programme): void {
  if (cost.length <= FALLBACK_MOST_VARIABLES && integers.length <= FALLBACK_MOST_INTEGERS) return;
  const whole = (count: number): string => (integers.length > 0 ? `, ${count} of them whole numbers` : "");
  throw new Refusal(
    `This problem has ${cost.length} variables${whole(integers.length)}, and the JavaScript solver takes at most ` +
      `${FALLBACK_MOST_VARIABLES}${whole(FALLBACK_MOST_INTEGERS)} (about 1,000 assets, or 500 where Test 2 binds). ` +
      "Use HiGHS: set Solver to HiGHS where WebAssembly is allowed, or run the command ma on this workbook.",
  );
}

/** The library's variables start at zero, so each is measured from its `origin`; one with no floor is a difference of two. */
function modelOf(programme: Programme, origin: Float64Array): Model {
  const { cost, lower, upper, integers = [] } = programme;
  const model: Model = { optimize: "cost", opType: "min", constraints: {}, variables: {}, ints: {} };
  const parts = Array.from(cost, (_, j) => (lower[j] === upper[j] ? [] : lower[j] === -Infinity ? [1, -1] : [1]));
  const put = (j: number, row: string, value: number): void => {
    for (const sign of parts[j]) (model.variables[`x${sign * (j + 1)}`] ??= {})[row] = sign * value;
  };
  const ceilings = parts.flatMap((signs, j): Row[] =>
    signs.length > 0 && upper[j] < Infinity ? [{ index: [j], values: [1], lower: -Infinity, upper: upper[j] }] : [],
  );
  parts.forEach((_, j) => put(j, "cost", cost[j]));
  [...programme.rows, ...ceilings].forEach((row, r) => {
    let atOrigin = 0;
    for (let k = 0; k < row.index.length; k++) {
      atOrigin += row.values[k] * origin[row.index[k]];
      put(row.index[k], `r${r}`, row.values[k]);
    }
    model.constraints[`r${r}`] = {
      ...(row.lower > -Infinity && { min: row.lower - atOrigin }),
      ...(row.upper < Infinity && { max: row.upper - atOrigin }),
    };
  });
  model.ints = Object.fromEntries(integers.flatMap((j) => parts[j].map((sign) => [`x${sign * (j + 1)}`, 1])));
  return model;
}

/** javascript-lp-solver, for hosts that forbid WebAssembly. It ignores the time limit. */
export function fallbackSolver(library: Library): Solver {
  function solve(programme: Programme): Solution {
    refuseIfLarge(programme);
    const integers = new Set(programme.integers);
    const origin = Float64Array.from(programme.lower, (least, j) =>
      least === -Infinity ? 0 : integers.has(j) ? Math.ceil(least) : least,
    );
    if (origin.some((least, j) => programme.lower[j] > -Infinity && least > programme.upper[j]))
      return { status: "infeasible" };
    const result = library.Solve(modelOf(programme, origin), PRECISION) as SolveResult;
    if (result.bounded === false) return { status: "unbounded" };
    if (!result.feasible) return { status: "infeasible" };
    const x = origin.map((least, j) => least + Number(result[`x${j + 1}`] ?? 0) - Number(result[`x${-j - 1}`] ?? 0));
    // Where no whole-number solution exists the library hands back a fractional one.
    if ([...integers].some((j) => Math.abs(x[j] - Math.round(x[j])) > 1e-6)) return { status: "infeasible" };
    const objective = x.reduce((sum, value, j) => sum + value * programme.cost[j], 0);
    return { status: "optimal", x, objective, bound: objective, duals: null };
  }
  return { name: "JavaScript", givesDuals: false, solve };
}
