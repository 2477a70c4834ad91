import type { Highs, Model, ModelData } from "highs";
import { Refusal } from "../refusal";
import type { Programme, Solution, SolveOptions, Solver } from "./programme";

/** HiGHS' code for a primal solution that is feasible. */
const FEASIBLE = 2;
/** Below this many variables, presolving a linear programme costs more than it saves. */
const WORTH_PRESOLVING = 3000;

function modelOf({ cost, lower, upper, integers, rows }: Programme): ModelData {
  const starts = new Int32Array(rows.length + 1);
  rows.forEach((row, k) => (starts[k + 1] = starts[k] + row.index.length));
  const indices = new Int32Array(starts[rows.length]);
  const values = new Float64Array(indices.length);
  rows.forEach((row, k) => {
    indices.set(row.index, starts[k]);
    values.set(row.values, starts[k]);
  });
  const size = { numCols: cost.length, numRows: rows.length };
  const integrality = integers?.length ? new Int32Array(cost.length) : undefined;
  if (integrality) for (const variable of integers ?? []) integrality[variable] = 1;
  return {
    ...size,
    colCost: Float64Array.from(cost),
    colLower: Float64Array.from(lower),
    colUpper: Float64Array.from(upper),
    rowLower: rows.map((row) => row.lower),
    rowUpper: rows.map((row) => row.upper),
    matrix: { format: "csr", ...size, starts, indices, values },
    integrality,
  };
}

/** The model's outcome, or null where HiGHS stopped without settling it. */
function outcomeOf(highs: Highs, model: Model, hasIntegers: boolean): Solution | null {
  const codes = highs.constants.modelStatus;
  const status = model.getModelStatus();
  if (status === codes.infeasible) return { status: "infeasible" };
  if (status === codes.unbounded) return { status: "unbounded" };
  if (status !== codes.optimal && status !== codes.timeLimit) return null;
  const proven = hasIntegers ? Number(model.info.get("mip_dual_bound")) : -Infinity;
  if (status === codes.timeLimit && !(hasIntegers && model.info.get("primal_solution_status") === FEASIBLE)) {
    return { status: "undecided", bound: proven };
  }
  const objective = model.getObjectiveValue();
  const { colValue, rowDual } = model.getSolution();
  return {
    status: status === codes.optimal ? "optimal" : "time limit",
    x: colValue,
    objective,
    bound: hasIntegers ? Math.min(proven, objective) : objective,
    duals: hasIntegers ? null : rowDual,
  };
}

export function highsSolver(highs: Highs): Solver {
  function solve(programme: Programme, { seconds = Infinity, gap = 0 }: SolveOptions = {}): Solution {
    const hasIntegers = Boolean(programme.integers?.length);
    const presolve = hasIntegers || programme.cost.length > WORTH_PRESOLVING;
    // Where one route loses its footing numerically, or cannot tell infeasible from unbounded, another settles it.
    const routes = [
      { presolve, solver: "choose" },
      { presolve: !presolve, solver: "choose" },
      ...(hasIntegers ? [] : [{ presolve: false, solver: "ipm" }]),
    ];
    for (const route of routes) {
      const model = highs.createModel();
      try {
        model.options.set({
          solver: route.solver,
          presolve: route.presolve ? "on" : "off",
          output_flag: false,
          small_matrix_value: 1e-12,
          // Restarts and cuts below the root cost more than they save on rows as dense as these.
          mip_allow_restart: false,
          mip_allow_cut_separation_at_nodes: false,
          mip_rel_gap: 0,
          mip_abs_gap: gap,
          ...(Number.isFinite(seconds) && { time_limit: Math.max(0.01, seconds) }),
        });
        model.passModel(modelOf(programme));
        model.raw.run();
        const outcome = outcomeOf(highs, model, hasIntegers);
        if (outcome) return outcome;
      } finally {
        model.dispose();
      }
    }
    throw new Refusal("HiGHS could not solve this problem accurately. Look for amounts in the wrong unit.");
  }
  return { name: "HiGHS", givesDuals: true, solve };
}
