import { describeProblem, type Problem } from "../workbook/problems";
import type { SheetBuilder } from "./sheetBuilder";

/** Lays a run's own warnings, and then the problems in its inputs, down a sheet. */
export function addRemarks(builder: SheetBuilder, warnings: readonly string[], problems: readonly Problem[]): void {
  builder.line("Warnings and notes", "heading");
  if (warnings.length + problems.length === 0) builder.line("None.");
  for (const warning of warnings) builder.lines(warning, "warning");
  for (const problem of problems)
    builder.lines(describeProblem(problem), problem.severity === "note" ? "note" : "warning");
  builder.gap();
}
