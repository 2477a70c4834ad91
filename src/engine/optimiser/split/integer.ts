import { isSplit } from "../../matching/assetRules";
import { byKind, byPrices, keeping } from "./grouping";
import { worthMerging, type Effort } from "./linear";
import { eachAlone, solveMerged } from "./merged";
import { isSolved, type Freedom, type Split, type SplitOutcome, type SplitProgramme } from "./splitProgramme";

/** How many holdings nearest the margin the first, quick search leaves free. */
const CORE = 400;
/** The solver's own tolerance on whole numbers is 1e-6. */
const NEARLY = 2e-6;

type Choices = Pick<Split, "a" | "b" | "variables">;

export function hasIntegers({ freedom, variables, splitCaps }: SplitProgramme): boolean {
  return freedom.whole.includes(1) || splitCaps.length > 0 || variables.some(({ integer }) => integer);
}

/** Whether a solution of the relaxation happens to meet the conditions that were dropped. */
export function isIntegral({ freedom, variables, splitCaps }: SplitProgramme, split: Split): boolean {
  const divided = (u: number): boolean => isSplit(split.a[u], split.b?.[u] ?? 0);
  return (
    freedom.whole.every((whole, u) => !whole || !divided(u)) &&
    variables.every(
      ({ integer }, j) => !integer || Math.abs(split.variables[j] - Math.round(split.variables[j])) < 1e-9,
    ) &&
    splitCaps.every(
      ({ index, values, most }) =>
        values.reduce((sum, count, k) => sum + (divided(index?.[k] ?? k) ? count : 0), 0) <= most,
    )
  );
}

function pin(freedom: Freedom, { a, b }: Choices, pinned: (holding: number) => boolean): Freedom {
  const [minA, maxA, minHeld, maxHeld] = [freedom.minA, freedom.maxA, freedom.minHeld, freedom.maxHeld].map((bounds) =>
    bounds.slice(),
  );
  const whole = freedom.whole.slice();
  for (let u = 0; u < a.length; u++) {
    if (!pinned(u)) continue;
    minA[u] = maxA[u] = Math.round(a[u]);
    if (b) minHeld[u] = maxHeld[u] = Math.round(a[u] + b[u]);
    whole[u] = 0;
  }
  return { minA, maxA, minHeld, maxHeld, whole };
}

/** The linear programme left when every whole-number choice is made as `split` made it. */
export function withChoicesOf(programme: SplitProgramme, split: Choices): SplitProgramme {
  const { freedom, variables, splitCaps } = programme;
  const capped = new Uint8Array(split.a.length);
  for (const { index, values } of splitCaps) values.forEach((_, k) => (capped[index?.[k] ?? k] = 1));
  const unsplit = (u: number): boolean =>
    Math.max(split.a[u], split.b?.[u] ?? 0, 1 - split.a[u] - (split.b?.[u] ?? 0)) > 1 - NEARLY;
  return {
    ...programme,
    freedom: pin(freedom, split, (u) => freedom.whole[u] === 1 || (capped[u] === 1 && unsplit(u))),
    variables: variables.map((variable, j) => {
      const value = Math.round(split.variables[j]);
      return variable.integer ? { ...variable, lower: value, upper: value, integer: false } : variable;
    }),
    splitCaps: [],
  };
}

/** Whole holdings that cannot leave their place in `relaxed` without costing more than `slack`. */
function withSettledHoldings(programme: SplitProgramme, relaxed: Split, slack: number): SplitProgramme {
  const { reduced, a, b } = relaxed;
  if (!reduced) return programme;
  const settled = (u: number): boolean => {
    if (programme.freedom.whole[u] !== 1 || isSplit(a[u], b?.[u] ?? 0)) return false;
    const costs = [reduced.a[u], 0, ...(reduced.b ? [reduced.b[u]] : [])].sort((x, y) => x - y);
    const taken = reduced.a[u] * a[u] + (reduced.b && b ? reduced.b[u] * b[u] : 0);
    return costs[1] - taken > slack;
  };
  return { ...programme, freedom: pin(programme.freedom, relaxed, settled) };
}

/** Solves a split programme with its integers, to within `gap` of the least cost. `relaxed` solves it without them. */
export function solveInteger(programme: SplitProgramme, relaxed: Split, effort: Effort, gap: number): SplitOutcome {
  const { solver, seconds } = effort;
  let found: Split | null = null;
  if (relaxed.reduced && worthMerging(programme, effort)) {
    const core = byPrices(programme, keeping(byKind(programme), relaxed), relaxed.reduced, CORE);
    const quick = solveMerged(programme, core, "exact", solver, { seconds: seconds() / 2, gap: gap / 2 });
    if (isSolved(quick)) found = { ...quick, status: "optimal", bound: relaxed.bound };
    if (found && found.objective - relaxed.bound <= gap) return found;
  }
  const rest = found ? withSettledHoldings(programme, relaxed, found.objective - relaxed.bound) : programme;
  const full = solveMerged(rest, eachAlone(relaxed.a.length), "exact", solver, { seconds: seconds(), gap });
  if (full.status === "infeasible") return found ? { ...found, bound: found.objective } : full;
  const bound = Math.min(found?.objective ?? Infinity, Math.max(relaxed.bound, full.bound));
  const best = isSolved(full) && !(found && found.objective < full.objective) ? full : found;
  if (!best) return { status: "undecided", bound };
  return { ...best, status: full.status === "optimal" ? "optimal" : "time limit", bound };
}
