import { valueWithSpread, type Discounted } from "../matching/stresses";
import { Draft } from "./formulation";
import { costsBetween } from "./model";
import { NO_COEFFICIENTS, type SplitProgramme, type Term } from "./split/splitProgramme";
import { overshootOf, type Task } from "./task";

export interface Interval {
  readonly low: number;
  readonly high: number;
}

/** A range of outcomes. Its programme admits every passing allocation inside, and is exact when the ranges are points. */
export interface Box {
  readonly ma: Interval;
  /** The residual FS under a weighted method; otherwise nil. */
  readonly residual: Interval;
  /** Whether B tops A up, or A is worth more than the best estimate with MA and B is empty. */
  readonly toppedUp: boolean;
}

/** Scaled money for each unit of rate: about what the liabilities move by, so that rates and money weigh alike. */
export const RATE_SCALE = 1e5;

/** A line within `slack` of a value across an interval: `start` at its low end, plus `slope` for each scaled step. */
interface Chord {
  readonly start: number;
  readonly slope: number;
  readonly slack: number;
}

/** A convex function is never further from its chord than twice the distance at the middle. */
function chordOf(liabilities: Discounted, { low, high }: Interval, scale: number): Chord {
  const start = scale * valueWithSpread(liabilities, low);
  if (high === low) return { start, slope: 0, slack: 0 };
  const sizes = { ...liabilities, amounts: Float64Array.from(liabilities.amounts, Math.abs) };
  const [first, middle, last] = [low, (low + high) / 2, high].map((spread) => scale * valueWithSpread(sizes, spread));
  const slope = (scale * valueWithSpread(liabilities, high) - start) / (RATE_SCALE * (high - low));
  return { start, slope, slack: Math.max(0, first + last - 2 * middle) };
}

/** Under `cash flow` and `full spread`, component A's cost is the liabilities' value at the MA. */
function addCostRows(draft: Draft, { model }: Task, { low, high }: Interval, step: number): void {
  const { start, slope, slack } = chordOf(model.atOneRate, { low, high }, model.holdings.scale);
  const least = costsBetween(model, low, high, "least");
  draft.row("A", least, [[step, -slope]], low === high ? start : -Infinity, start + slack);
  if (low < high) draft.row("A", costsBetween(model, low, high, "most"), [[step, -slope]], start - slack, Infinity);
}

/**
 * Under a weighted method, A's value is the liabilities' at the MA plus the residual FS. That residual times A's
 * total weight is a product of two unknowns, held between the four planes of McCormick's envelope.
 */
function addWeightedRows(draft: Draft, { model }: Task, { ma, residual }: Box, step: number, weights: Interval): void {
  if (!model.weighting) return;
  const { weight, weighted } = model.weighting;
  const width = RATE_SCALE * (residual.high - residual.low);
  const rise = draft.variable(0, width);
  const { start, slope, slack } = chordOf(
    model.atOneRate,
    { low: ma.low + residual.low, high: ma.high + residual.high },
    model.holdings.scale,
  );
  draft.row(
    "A",
    model.marketValue,
    [
      [step, -slope],
      [rise, -slope],
    ],
    start - slack,
    start + slack,
  );
  const unit = RATE_SCALE / weights.high;
  const above = (level: number): number =>
    draft.total("A", { index: null, values: weighted.map((value, u) => unit * (value - level * weight[u])) });
  const share = weights.low / weights.high;
  const [aboveLow, aboveHigh] = [above(residual.low), above(residual.high)];
  draft.row(
    "A",
    NO_COEFFICIENTS,
    [
      [aboveLow, 1],
      [rise, -1],
    ],
    -Infinity,
    0,
  );
  draft.row(
    "A",
    NO_COEFFICIENTS,
    [
      [aboveLow, 1],
      [rise, -share],
    ],
    0,
    Infinity,
  );
  draft.row(
    "A",
    NO_COEFFICIENTS,
    [
      [aboveHigh, 1],
      [rise, -1],
    ],
    -width,
    Infinity,
  );
  draft.row(
    "A",
    NO_COEFFICIENTS,
    [
      [aboveHigh, 1],
      [rise, -share],
    ],
    -Infinity,
    -share * width,
  );
}

/** Adds the top-up and Test 2, which move with the MA. `step` is its scaled distance above the box's low end. */
export function addHeldRows(
  draft: Draft,
  task: Task,
  { ma, toppedUp }: Pick<Box, "ma" | "toppedUp">,
  step: number,
): void {
  const { model, requirements, eased } = task;
  const { scale } = model.holdings;
  const base = chordOf(model.onCurve, ma, scale);
  const moving = (slope: number): Term[] => [[step, -slope]];
  for (const requirement of requirements) {
    const { threshold } = requirement;
    const elastic = eased?.has(requirement);
    if (requirement.kind === "top-up") {
      const on = toppedUp ? "A+B" : "A";
      draft.bound(
        on,
        model.marketValue,
        moving(threshold * base.slope),
        "least",
        threshold * (base.start - base.slack),
        elastic,
      );
      const most = base.start + base.slack + scale * overshootOf(task);
      if (toppedUp) draft.bound(on, model.marketValue, moving(base.slope), "most", most);
      else draft.row("B", model.marketValue, [], 0, 0);
    }
    if (requirement.kind !== "test 2") continue;
    for (const stress of model.stresses.filter(({ risk }) => risk === requirement.risk)) {
      const shocked = chordOf(stress.liabilities, ma, scale);
      const level = (1 + threshold) * (base.start + base.slack) - shocked.start + shocked.slack;
      draft.bound("A+B", stress.falls, moving((1 + threshold) * base.slope - shocked.slope), "most", level, elastic);
    }
  }
}

export interface Trial {
  readonly programme: SplitProgramme;
  /** The variable that is the MA's scaled distance above the box's low end. The next is the residual FS's, if weighted. */
  readonly step: number;
}

/** The programme for a box. `weights` is the range of A's total weight under a weighted method. */
export function trialOf(task: Task, fixed: SplitProgramme, box: Box, weights: Interval): Trial {
  const draft = new Draft(fixed);
  const step = draft.variable(0, RATE_SCALE * (box.ma.high - box.ma.low), task.goal.seek === "highest MA" ? -1 : 0);
  if (task.model.weighting) addWeightedRows(draft, task, box, step, weights);
  else addCostRows(draft, task, box.ma, step);
  if (fixed.withB) addHeldRows(draft, task, box, step);
  return { programme: draft.build(), step };
}
