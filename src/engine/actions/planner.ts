import type { Portfolio } from "../matching/portfolio";
import { requirementsOf } from "../matching/requirements";
import { withShare } from "../optimiser/clock";
import { SCALED_BEL } from "../optimiser/holdings";
import { PROOF_GAP } from "../optimiser/hypothecate";
import { modelOf } from "../optimiser/model";
import { search, type Found } from "../optimiser/search";
import type { Effort } from "../optimiser/split/linear";
import type { Extension, Task } from "../optimiser/task";
import type { Deal } from "./deals";
import { Decisions } from "./decisions";
import { planOf, type Plan } from "./plan";
import type { Prospect } from "./prospect";
import { extensionFor, NO_MARGIN, roomFor, totalsOf, type Margin, type Seek } from "./questions";

/** How near to its bound each search goes, in scaled money: with any amount allowed, and with whole numbers. */
const GAPS = { cash: [3e-11, 1e-6], cost: [1e-6, 1e-4], out: [1e-8, 1e-6] } as const;
/** Within this of its bound, an answer counts as proven. */
const PROVEN = 1e-7 * SCALED_BEL;
/** What a later search may give up of an earlier one's answer, so that it has room to move. */
const GIVE = { cash: 1e-10, ma: 5e-8 };

const MESSAGES: Readonly<Record<Seek, string>> = {
  cash: "Finding the least cash",
  cost: "Finding the trades that cost least",
  MA: "Finding the trades with the highest MA",
};

function withChoicesOf({ variables, rows }: Extension, found: Found): Extension {
  const fixed = variables.map((variable, j) => {
    const value = Math.round(found.variables[j]);
    return variable.integer ? { ...variable, lower: value, upper: value, integer: false } : variable;
  });
  return { variables: fixed, rows };
}

/** Pursues the parts of an aim one after another, each search holding on to what those before it won. */
export class Planner {
  /** Whether every search so far has met its bound. */
  proven = true;
  /** The least cash, and the highest MA, that any plan could have, where they were sought. */
  cashBound: number | null = null;
  maBound: number | null = null;
  found: Found | null = null;
  private readonly decisions: Decisions;
  private readonly seeks: readonly Seek[];
  private widest: Portfolio;
  private mostCash: number;
  private maWon = -Infinity;

  constructor(
    private readonly prospect: Prospect,
    private readonly effort: Effort,
  ) {
    const { aim, mostCash } = prospect.actions;
    this.widest = prospect.widest;
    this.decisions = new Decisions(prospect);
    this.mostCash = aim === "most out" ? 0 : (mostCash ?? Infinity);
    const trading = prospect.deals.length > 0;
    const order: Seek[] =
      aim !== "highest MA" ? ["cash", "cost"] : mostCash === null ? ["cash", "MA", "cost"] : ["MA", "cash", "cost"];
    this.seeks = order.filter((seek) => (seek === "cash" ? this.mostCash > 0 || !trading : trading || seek === "MA"));
  }

  /** Null where no plan was found; `proven` then says whether there is none. */
  first(progress: (message: string) => void): Plan | null {
    for (const [k, seek] of this.seeks.entries()) {
      progress(this.prospect.actions.aim === "most out" ? "Finding the most that can leave" : MESSAGES[seek]);
      // Once the MA is won, the rest only tidies up.
      const tidying = this.maBound !== null;
      const share = tidying ? 0.3 : k === this.seeks.length - 1 ? 0.85 : 0.6;
      const task = this.taskFor(seek, this.mostCash, NO_MARGIN, withShare(this.effort, share));
      const { best, bound } = search(task, { known: this.found && this.rescored(this.found, seek) });
      const near = task.goal.seek === "highest MA" ? PROOF_GAP : Math.max(PROVEN, 2 * task.goal.gap);
      if (!tidying) this.proven &&= best ? best.score - bound <= near : bound === Infinity;
      if (!best) return null;
      this.found = best;
      this.holdOn(seek, best, bound);
    }
    return this.found && this.rounded(this.found, 0);
  }

  /** Solves the last part again, leaving room for rounding `plan`: the more so, the later the `attempt`. */
  again(plan: Plan, attempt: number, widest: Portfolio, effort: Effort): Plan | null {
    const { deals, step, bel, actions } = this.prospect;
    this.widest = widest;
    const room = (attempt === 1 ? 2 : 4 ** attempt) * Math.max(step, 1e-11 * bel);
    const traded = new Set(plan.trades.map(({ asset }) => asset));
    const inexact = (deal: Deal): boolean => traded.has(deal.assets[0]) && (deal.lot === 0 || attempt > 1);
    const margin: Margin = {
      deals: new Map(deals.filter(inexact).map((deal) => [deal, room / deal.size])),
      cash: actions.aim === "most out" || plan.cash + plan.cashHeld === 0 ? 0 : room,
    };
    const more = this.mostCash > 0 || attempt > 2 ? margin.cash + roomFor(margin, ({ outlay }) => outlay) : 0;
    const mostCash = actions.aim === "most out" ? 0 : Math.min(this.mostCash + more, actions.mostCash ?? Infinity);
    const task = this.taskFor(this.seeks[this.seeks.length - 1], mostCash, margin, effort, attempt);
    const same = this.found && { ...task, extension: withChoicesOf(task.extension as Extension, this.found) };
    const best = (same && search(same).best) ?? (this.hasIntegers() ? search(task).best : null);
    if (!best) return null;
    this.found = best;
    return this.rounded(best, margin.cash / 2);
  }

  private hasIntegers(): boolean {
    return this.decisions.variables.some(({ integer }) => integer) || this.widest.assets.some(({ whole }) => whole);
  }

  private taskFor(seek: Seek, mostCash: number, margin: Margin, effort: Effort, attempt = 0): Task {
    const { prospect, decisions, widest } = this;
    const { aim, maFloor } = prospect.actions;
    const gaps = GAPS[seek === "cost" ? (aim === "most out" ? "out" : "cost") : "cash"];
    const asked = (maFloor ?? -Infinity) + 1e-9 + GIVE.ma * attempt ** 2;
    return {
      model: modelOf(widest),
      requirements: requirementsOf(widest),
      goal:
        seek === "MA"
          ? { seek: "highest MA" }
          : { seek: "least cost", gap: SCALED_BEL * gaps[Number(this.hasIntegers())] },
      effort,
      floor: Math.max(asked, this.maWon - GIVE.ma * (1 + attempt ** 2)),
      extension: extensionFor(prospect, decisions, seek, mostCash, margin),
    };
  }

  private rescored(found: Found, seek: Seek): Found {
    return { ...found, score: seek === "MA" ? -found.assessment.ma : found.variables[totalsOf(this.decisions)[seek]] };
  }

  private holdOn(seek: Seek, { score }: Found, bound: number): void {
    const { scale } = this.decisions;
    const { bel } = this.prospect;
    if (seek === "MA") {
      this.maBound = -bound;
      this.maWon = -score;
    }
    if (seek !== "cash") return;
    if (this.maBound === null) this.cashBound = Math.max(0, bound / scale);
    this.mostCash = score / scale <= 1e-12 * bel ? 0 : Math.min(this.mostCash, score / scale + GIVE.cash * bel);
  }

  private rounded(found: Found, spare: number): Plan {
    const { places, actions, widest } = this.prospect;
    const place = places[actions.cashAsset];
    const used = (found.allocation.a[place] + found.allocation.b[place]) * widest.assets[place].marketValue;
    return planOf(this.prospect, this.decisions.fractionsIn(found), used + spare);
  }

  /** Whether a plan's cash is no more than rounding can explain. None is wanted where none is needed. */
  keepsCash({ cash }: Plan, attempt: number): boolean {
    return cash === 0 || this.mostCash > 0 || attempt > 2;
  }
}
