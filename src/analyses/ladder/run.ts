import { bestPurchase, type BestPurchase } from "../../engine/ladders/bestPurchase";
import { ladderCandidate, ladderMa, type Candidate } from "../../engine/ladders/candidate";
import { buildLadder, type Ladder } from "../../engine/ladders/ladder";
import type { Run } from "../analysis";
import { candidateNamed, choiceOf } from "./candidates";
import type { LadderInputs } from "./readBondList";

export interface Ladders {
  readonly inputs: LadderInputs;
  /** The portfolios shown in full, under the names that reports give them. */
  readonly shown: readonly (Candidate & { readonly name: string })[];
  /** The MA of each random ladder, in the order drawn. */
  readonly randomMas: readonly number[];
  readonly best: BestPurchase;
}

const DRAWS_BETWEEN_REPORTS = 100;

/** The MA of every random ladder, and the ladder with the highest. */
export function drawLadders(inputs: LadderInputs, progress: Run["progress"]): { mas: number[]; top: Ladder } {
  const { rungs, draws } = inputs;
  const choose = choiceOf(inputs, "random");
  let top = { ma: -Infinity, ladder: { purchases: [], cash: 0 } as Ladder };
  const mas = Array.from({ length: draws }, (_, k) => {
    if (k % DRAWS_BETWEEN_REPORTS === 0) progress({ message: "Drawing ladders at random", fraction: k / draws });
    const ladder = buildLadder(rungs, choose);
    const ma = ladderMa(rungs.list, ladder);
    if (ma > top.ma) top = { ma, ladder };
    return ma;
  });
  return { mas, top: top.ladder };
}

export function laddersOf(inputs: LadderInputs, { solver, progress }: Pick<Run, "solver" | "progress">): Ladders {
  const { list } = inputs.rungs;
  const { mas, top } = drawLadders(inputs, progress);
  progress({ message: "Finding the best portfolio to buy" });
  const best = bestPurchase(list, solver, inputs.seconds);
  const shown = [
    { name: "Highest yield", ...candidateNamed(inputs, "highest yield", solver) },
    { name: "Best rating", ...candidateNamed(inputs, "best rating", solver) },
    { name: "Best random", ...ladderCandidate(list, top) },
    ...("candidate" in best ? [{ name: "Optimised", ...best.candidate }] : []),
  ];
  return { inputs, shown, randomMas: mas, best };
}
