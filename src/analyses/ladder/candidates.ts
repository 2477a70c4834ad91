import { bestPurchase } from "../../engine/ladders/bestPurchase";
import { ladderCandidate, type Candidate } from "../../engine/ladders/candidate";
import { atRandom, bestRating, buildLadder, highestYield, type Choice } from "../../engine/ladders/ladder";
import { Refusal } from "../../engine/refusal";
import type { Solver } from "../../engine/solver/programme";
import { seededRandom } from "../../samples/bonds";
import type { Book } from "../../workbook/book";
import { readBondList, type LadderInputs } from "./readBondList";

/** "random" is the first ladder that the seed draws, and "optimised" is no ladder but the optimiser's purchase. */
export const LADDER_NAMES = ["highest yield", "best rating", "random", "optimised"] as const;
export type LadderName = (typeof LADDER_NAMES)[number];

export function choiceOf({ rungs, seed }: LadderInputs, name: Exclude<LadderName, "optimised">): Choice {
  return name === "random"
    ? atRandom(seededRandom(seed))
    : (name === "best rating" ? bestRating : highestYield)(rungs.list);
}

export function candidateNamed(inputs: LadderInputs, name: LadderName, solver: Solver): Candidate {
  const { rungs, seconds } = inputs;
  if (name !== "optimised") return ladderCandidate(rungs.list, buildLadder(rungs, choiceOf(inputs, name)));
  const best = bestPurchase(rungs.list, solver, seconds);
  if ("candidate" in best) return best.candidate;
  throw new Refusal(
    "No portfolio of the listed bonds was found that passes the tests. The report on matching ladders says why.",
  );
}

/** Each as a portfolio with its allocation, from the bonds on Market, or on Assets if there is none. */
export function ladderPortfolios(
  book: Book,
  solver: Solver,
  names: readonly LadderName[] = ["highest yield", "best rating", "optimised"],
): (Candidate & { readonly name: LadderName })[] {
  const inputs = readBondList(book);
  return names.map((name) => ({ name, ...candidateNamed(inputs, name, solver) }));
}
