import { assess } from "../../engine/matching/assess";
import { hypothecate, newMemory } from "../../engine/optimiser/hypothecate";
import type { Hypothecation } from "../../engine/optimiser/outcome";
import { Refusal } from "../../engine/refusal";
import { formatValue } from "../../report/format";
import type { Report } from "../../report/report";
import type { Book } from "../../workbook/book";
import { readPortfolio, type Inputs } from "../../workbook/portfolio";
import type { Run } from "../analysis";
import { conflictVerdict } from "../check/conflicts";
import { reportOf } from "../check/report";
import { gapOf, type Assessed, type Result } from "../check/result";
import { optimise } from "./about";

/** It lasts as long as the worker, so that a rerun starts from the last answer. */
const memory = newMemory();

export function solve(
  { portfolio, seconds }: Inputs,
  { solver, progress }: Pick<Run, "solver" | "progress">,
): Hypothecation {
  return hypothecate(portfolio, solver, { seconds, memory, progress: (message) => progress({ message }) });
}

/** A current allocation with no MA, such as one with nothing in A, is no reason to stop the search for the best. */
function assessCurrent({ portfolio, current }: Inputs): Assessed | null {
  try {
    return current && { allocation: current, assessment: assess(portfolio, current) };
  } catch (error) {
    if (error instanceof Refusal) return null;
    throw error;
  }
}

export function optimisedResult(inputs: Inputs, outcome: Hypothecation): Result {
  const common = {
    portfolio: inputs.portfolio,
    current: assessCurrent(inputs),
    chosen: null,
    bound: null,
    conflicts: [],
  };
  if (outcome.status === "infeasible") return { ...common, status: "infeasible", conflicts: outcome.conflicts };
  if (outcome.status === "undecided") return { ...common, status: "time limit", bound: outcome.bound };
  const { status, allocation, assessment, bound } = outcome;
  return { ...common, status, bound, chosen: { allocation, assessment } };
}

export function verdictOf(result: Result): string {
  const { status, chosen, current, conflicts } = result;
  if (status === "infeasible") return conflictVerdict(conflicts);
  if (!chosen) return "Time ran out before an allocation that passes was found, or was shown not to exist.";
  const { ma } = chosen.assessment;
  const found =
    status === "optimal"
      ? `The highest MA that passes every test and limit in force is ${formatValue(ma, "bp")}, proven to 0.01 bp.`
      : `Time ran out. The best allocation found passes with an MA of ${formatValue(ma, "bp")}; another may add up to ${formatValue(gapOf(result), "bp")}.`;
  if (!current) return ma < 0 ? `${found} A negative MA raises the best estimate.` : found;
  return `${found} The current allocation ${current.assessment.pass ? "passes" : "fails,"} with ${formatValue(current.assessment.ma, "bp")}.`;
}

export function runOptimise(book: Book, run: Run): Report {
  run.progress({ message: "Reading the inputs" });
  const inputs = readPortfolio(book);
  const outcome = solve(inputs, run);
  const result = optimisedResult(inputs, outcome);
  if (run.sheets) run.progress({ message: "Laying out the sheets" });
  return reportOf(result, { title: optimise.title, verdict: verdictOf(result) }, book, inputs, run.sheets);
}
