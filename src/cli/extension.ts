import type { Command } from "commander";
import type { Progress } from "../analyses/analysis";
import type { Report } from "../report/report";
import type { Book } from "../workbook/book";

/** How the command has been asked to run an analysis. */
export interface RunRequest {
  readonly sheets: boolean;
  readonly explain: boolean;
  readonly progress: (progress: Progress) => void;
  readonly earlier?: Book;
}

/** What one subcommand adds to the flags and the run that every analysis gets. */
export interface CommandExtension {
  readonly addOptions: (command: Command) => void;
  /** Takes the place of `runAnalysis`. `options` holds every flag's value, as commander names them. */
  readonly run: (book: Book, request: RunRequest, options: Readonly<Record<string, unknown>>) => Promise<Report>;
}
