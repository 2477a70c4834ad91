import { loadSolver, type SolverName } from "../engine/solver/load";
import type { Solver } from "../engine/solver/programme";
import type { Report } from "../report/report";
import type { Book } from "../workbook/book";
import type { Progress } from "./analysis";
import { ANALYSES } from "./catalogue";

export interface RunOptions {
  readonly solver?: Solver;
  readonly progress?: (progress: Progress) => void;
  readonly sheets: boolean;
  readonly explain: boolean;
  readonly earlier?: Book;
}

export async function runAnalysis(name: string, book: Book, options: RunOptions): Promise<Report> {
  const analysis = ANALYSES.find((entry) => entry.name === name);
  if (!analysis) throw new Error(`There is no analysis named ${name}.`);
  const choice: SolverName = "HiGHS";
  const [runner, solver] = await Promise.all([analysis.load(), options.solver ?? loadSolver(choice)]);
  return runner(book, { ...options, solver, progress: options.progress ?? ((): void => undefined) });
}
