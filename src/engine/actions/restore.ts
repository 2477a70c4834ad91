import { assess } from "../matching/assess";
import type { Portfolio } from "../matching/portfolio";
import { countdown, withGrace, withShare } from "../optimiser/clock";
import { hypothecate, PROOF_GAP } from "../optimiser/hypothecate";
import type { Hypothecated, Hypothecation } from "../optimiser/outcome";
import type { Found } from "../optimiser/search";
import type { Effort } from "../optimiser/split/linear";
import type { Solver } from "../solver/programme";
import { heldPortfolio, type Actions } from "./actions";
import { limitDoubt, raiseDoubt, raisesAfter } from "./doubts";
import { applyPlan, multiplesAfter, NO_ACTION, type Plan } from "./plan";
import { isCrumb } from "./margin";
import { Planner } from "./planner";
import { prospectOf, type Prospect } from "./prospect";
import { faultsOf } from "./recheck";
import { beats, costOf, inAnyAmounts, shortlisted } from "./shortlist";

/** A plan that has passed the independent check, and the best allocation of what is held after it. */
export interface Restored extends Plan, Omit<Hypothecated, "status"> {
  /** "unproven" is for a plan that passes, where the search could not see every plan; `doubt` then says why. */
  readonly status: "optimal" | "time limit" | "unproven";
  readonly doubt: string | null;
  readonly portfolio: Portfolio;
  /** No plan needs less cash. Null where the least cash was not the first aim. */
  readonly cashBound: number | null;
  /** How much less a plan could cost, or how much more could leave. Null where neither was the aim. */
  readonly costGap: number | null;
  /** True also where time ran out only later, in choosing among equal plans or in allocating. */
  readonly aimProven: boolean;
}

export type Restoration =
  | Restored
  | { readonly status: "infeasible" }
  /** No plan was found, nor a proof that there is none: for the reason in `doubt`, or else for lack of time. */
  | { readonly status: "undecided"; readonly doubt: string | null };

export interface RestoreOptions {
  /** The time limit; 60 when left out. */
  readonly seconds?: number;
  readonly progress?: (message: string) => void;
  /** The best allocation of the holdings as they are, where it is known already. */
  readonly before?: Hypothecation;
}

const MOST_ATTEMPTS = 6;
/** A rounded plan whose cash is further than this share of the best estimate from the bound is not called optimal. */
const MOST_LOST = 3e-6;
/** A plan in hand is worth this many seconds past the limit, to round it and to allocate afresh. */
const GRACE = 5;

const UNSOUND = "Each plan tried failed the independent check once carried out. Ease a limit or budget slightly.";

/** The search's own allocation, as fractions of what is held afterwards. Null if rounding has made it fail. */
function carriedOver(prospect: Prospect, plan: Plan, after: Portfolio, found: Found): Hypothecated | null {
  const { listed, actions, places, multiples } = prospect;
  const held = multiplesAfter(listed, actions, plan);
  const kept = [...held.keys()].filter((i) => held[i] > 0);
  const share = (fractions: Float64Array): Float64Array =>
    Float64Array.from(kept, (i) => Math.min(1, (fractions[places[i]] * multiples[i]) / held[i]));
  const a = share(found.allocation.a);
  const allocation = { a, b: share(found.allocation.b).map((fraction, i) => Math.min(fraction, 1 - a[i])) };
  const assessment = assess(after, allocation);
  return assessment.pass ? { status: "time limit", allocation, assessment, bound: Infinity } : null;
}

/** What `optimise` gives for the holdings after a plan; null if that does not pass. */
function afresh(prospect: Prospect, plan: Plan, after: Portfolio, found: Found, effort: Effort): Hypothecated | null {
  const fresh = hypothecate(after, effort.solver, { seconds: effort.seconds(), conflicts: false });
  if (fresh.status === "infeasible") return null;
  let best = fresh.status === "undecided" ? null : fresh;
  if (fresh.status !== "optimal") {
    const own = carriedOver(prospect, plan, after, found);
    if (own && own.assessment.ma > (best?.assessment.ma ?? -Infinity))
      best = { ...own, bound: fresh.bound ?? Infinity };
  }
  return best && best.assessment.ma >= (prospect.actions.maFloor ?? -Infinity) ? best : null;
}

/** The best allocation of the holdings as they are, where doing nothing keeps to the terms and could be the answer. */
function bestToday(portfolio: Portfolio, actions: Actions, effort: Effort, known?: Hypothecation): Hypothecated | null {
  if (actions.aim === "highest MA" || faultsOf(portfolio, actions, NO_ACTION).length > 0) return null;
  const options = { seconds: effort.seconds() / 3, conflicts: false };
  const before = known ?? hypothecate(heldPortfolio(portfolio, actions), effort.solver, options);
  return "allocation" in before && before.assessment.ma >= (actions.maFloor ?? -Infinity) ? before : null;
}

function concluded(prospect: Prospect, planner: Planner, plan: Plan, after: Portfolio, best: Hypothecated): Restored {
  const { proven, settled, maBound, cashBound, costGap } = planner;
  const bound = Math.max(best.bound, maBound ?? -Infinity);
  const doubt = limitDoubt(prospect) ?? raiseDoubt(prospect, raisesAfter(prospect, plan, after));
  const leastCash = plan.cash - (cashBound ?? Infinity) <= MOST_LOST * prospect.bel;
  const sure = !doubt && leastCash && bound - best.assessment.ma <= PROOF_GAP;
  const status = !proven || !settled || best.status !== "optimal" ? "time limit" : sure ? "optimal" : "unproven";
  return { ...plan, ...best, status, doubt, bound, portfolio: after, cashBound, costGap, aimProven: proven && !doubt };
}

type Progress = (message: string) => void;

function searched(
  prospect: Prospect,
  effort: Effort,
  progress: Progress,
  today: Hypothecated | null = null,
): Restoration {
  const { listed: portfolio, actions } = prospect;
  const planner = new Planner(prospect);
  let plan = planner.first(effort, progress, today);
  if (!plan) {
    const doubt = planner.proven ? (limitDoubt(prospect) ?? raiseDoubt(prospect)) : null;
    return planner.proven && !doubt ? { status: "infeasible" } : { status: "undecided", doubt };
  }
  progress("Checking the answer afresh");
  for (let attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
    const after = applyPlan(portfolio, actions, plan);
    const untidy = attempt === 0 && actions.aim !== "most out" && plan.trades.some((trade) => isCrumb(prospect, trade));
    const sound =
      !untidy && (plan.cash === 0 || planner.mayInject(attempt)) && faultsOf(portfolio, actions, plan).length === 0;
    const best = sound ? afresh(prospect, plan, after, planner.found as Found, withGrace(effort, GRACE)) : null;
    if (best) return concluded(prospect, planner, plan, after, best);
    plan = planner.again(plan, attempt + 1, after, withGrace(effort, GRACE)) ?? plan;
  }
  return { status: "undecided", doubt: effort.seconds() > 0 ? UNSOUND : null };
}

/** Where many holdings are sold in lots: the best plan among the sales that are made when any amount will do. */
function fromShortlist(prospect: Prospect, effort: Effort, progress: Progress): Restored | null {
  const { listed, actions, bel } = prospect;
  const relaxed = inAnyAmounts(prospect);
  const guide = relaxed && searched(prospectOf(listed, relaxed), withShare(effort, 0.5), progress);
  if (!guide || !("allocation" in guide)) return null;
  const plan = searched(prospectOf(listed, shortlisted(prospect, guide)), withShare(effort, 0.85), progress);
  if (!("allocation" in plan)) return null;
  // Only the guide's bounds hold for every plan. Its cost bounds that of plans with no more cash.
  const sameCash = plan.cash - guide.cash <= MOST_LOST * bel;
  const costGap =
    guide.costGap !== null && sameCash ? costOf(actions, plan) - costOf(actions, guide) + guide.costGap : null;
  const bound =
    actions.aim === "highest MA" ? (sameCash || actions.mostCash !== null ? guide.bound : Infinity) : plan.bound;
  return { ...plan, status: "time limit", aimProven: false, cashBound: guide.cashBound, costGap, bound };
}

/**
 * The cash and trades that best meet the aim, such that some allocation passes every test and limit. The plan is
 * rounded, rechecked and carried out, and the allocation given is that of a fresh run on the result.
 */
export function restore(
  portfolio: Portfolio,
  actions: Actions,
  solver: Solver,
  options: RestoreOptions = {},
): Restoration {
  const { seconds = 60, progress = (): void => undefined } = options;
  const effort = { solver, seconds: countdown(seconds) };
  const today = bestToday(portfolio, actions, effort, options.before);
  if (today && actions.aim === "least cash") {
    const held = heldPortfolio(portfolio, actions);
    return { ...NO_ACTION, ...today, doubt: null, portfolio: held, cashBound: 0, costGap: 0, aimProven: true };
  }
  const prospect = prospectOf(portfolio, actions);
  const quick = fromShortlist(prospect, effort, progress);
  const full = searched(prospect, effort, progress, today);
  if (!quick || full.status === "unproven" || ("allocation" in full && full.aimProven)) return full;
  return "allocation" in full && beats(actions, full, quick, MOST_LOST * prospect.bel) ? full : quick;
}
