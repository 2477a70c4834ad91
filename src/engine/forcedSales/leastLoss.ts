import { Refusal } from "../refusal";
import type { Solver } from "../solver/programme";
import { allOffers, offerCosts, salesProgramme, startingFeasible, type Aim, type Offer } from "./salesProgramme";
import type { Schedule } from "./schedule";

/** The best plan for an aim, in the schedule's units. */
interface Plan {
  readonly offers: readonly Offer[];
  readonly shares: Float64Array;
  readonly cash: number;
  /** What one more unit of outgo at each date adds to the aim; null from a solver that gives no duals. */
  readonly prices: Float64Array | null;
}

export type LeastLoss =
  ({ readonly status: "optimal" } & Plan) | { readonly status: "infeasible"; readonly cash: number };

/** Amounts below this, where a period's outgo is about 1, are the solver's rounding. */
const NEGLIGIBLE = 1e-8;
/** A first price for cash found at the start, high enough that it is seldom used where sales would do. */
const DEAR_CASH = 100;

function solveWith(schedule: Schedule, offers: readonly Offer[], aim: Aim, solver: Solver, deadline: number): Plan {
  const seconds = (deadline - Date.now()) / 1000;
  const sparse = salesProgramme(schedule, offers, aim);
  const plain = solver.givesDuals ? null : startingFeasible(sparse, schedule.dates);
  const solution = seconds > 0 ? solver.solve(plain?.programme ?? sparse, { seconds }) : null;
  if (solution?.status === "infeasible" || solution?.status === "unbounded") {
    throw new Refusal(
      "The solver lost its accuracy on these figures. Check the sizes of the holdings, or change Grid.",
    );
  }
  if (solution?.status !== "optimal") {
    throw new Refusal("Time ran out before the least loss was proven. Raise Time limit, or use a coarser Grid.");
  }
  const { x, duals } = solution;
  const cash = plain ? plain.mostCash - x[x.length - 1] : x[x.length - 1];
  return { offers, shares: x, cash, prices: duals?.slice(0, schedule.dates) ?? null };
}

/**
 * Most offers are never taken. So solve with a few, price all the others at the duals, and bring in each holding's
 * best until none would help: the plan is then the best of the whole programme.
 */
function bestPlan(schedule: Schedule, first: readonly Offer[], aim: Aim, solver: Solver, deadline: number): Plan {
  const { dates, positions } = schedule;
  const open = allOffers(schedule);
  if (!solver.givesDuals) return solveWith(schedule, open, aim, solver, deadline);
  const dropped = new Set<string>();
  for (let offers = first; ;) {
    const plan = solveWith(schedule, offers, aim, solver, deadline);
    const costs = positions.map((position) => offerCosts(position, dates, plan.prices as Float64Array, aim));
    const costOf = ({ asset, date }: Offer): number => costs[asset][date];
    const held = new Float64Array(positions.length);
    for (const offer of offers) held[offer.asset] = Math.min(held[offer.asset], costOf(offer));
    const gainOf = (offer: Offer): number => held[offer.asset] - costOf(offer);
    const best = new Map<number, Offer>();
    for (const offer of open) {
      const rival = best.get(offer.asset);
      if (gainOf(offer) > (rival ? gainOf(rival) : NEGLIGIBLE / 100)) best.set(offer.asset, offer);
    }
    if (best.size === 0) return plan;
    // An idle offer leaves only once, so that the search cannot go round in circles.
    const kept = offers.filter((offer, k) => {
      const key = `${offer.asset} ${offer.date}`;
      if (plan.shares[k] > 0 || gainOf(offer) > -1e-3 || dropped.has(key)) return true;
      dropped.add(key);
      return false;
    });
    offers = [...kept, ...best.values()];
  }
}

/** The sales with the least loss that keep the cash balance from going negative, or the cash that any plan lacks. */
export function leastLoss(schedule: Schedule, solver: Solver, seconds: number): LeastLoss {
  const deadline = Date.now() + seconds * 1000;
  const first = bestPlan(schedule, [], { loss: 1, cash: DEAR_CASH }, solver, deadline);
  if (first.cash <= NEGLIGIBLE) return { status: "optimal", ...first };
  const leanest = bestPlan(schedule, first.offers, { loss: 0, cash: 1 }, solver, deadline);
  if (leanest.cash > NEGLIGIBLE) return { status: "infeasible", cash: leanest.cash };
  return { status: "optimal", ...bestPlan(schedule, leanest.offers, { loss: 1, cash: null }, solver, deadline) };
}
