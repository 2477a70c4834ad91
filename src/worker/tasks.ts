import { Refusal } from "../engine/refusal";
import type { Report } from "../report/report";
import type { Sheet } from "../report/sheet";
import type { UserFile } from "../files/readFile";
import type { Book, TableName } from "../workbook/book";
import type { Problem } from "../workbook/problems";
import type { Survey } from "../workbook/survey";
import type { Reporter } from "./serve";

interface RunRequest {
  readonly name: string;
  readonly book: Book;
  readonly sheets: boolean;
  readonly explain: boolean;
  readonly earlier?: Book;
}

interface ImportRequest {
  readonly files: readonly UserFile[];
  readonly table: TableName;
  readonly book: Book;
}

export interface Imported {
  readonly sheets: readonly Sheet[];
  readonly problems: readonly Problem[];
}

/** What the engine's worker does. Each task loads its own code, so that a worker holds only what it has used. */
export const TASKS = {
  async run({ name, book, ...options }: RunRequest, progress: Reporter): Promise<Report> {
    const { runAnalysis } = await import("../analyses/runAnalysis");
    const report = await runAnalysis(name, book, { ...options, progress });
    if (!options.sheets) return report;
    const { runLogSheet } = await import("../report/runLog");
    return { ...report, sheets: [...report.sheets, runLogSheet(name, book, report, new Date())] };
  },

  async survey(book: Book): Promise<Survey> {
    return (await import("../workbook/survey")).survey(book);
  },

  async fingerprint(book: Book): Promise<string> {
    return (await import("../report/runLog")).fingerprintOf(book);
  },

  async sample(name: string): Promise<readonly Sheet[]> {
    const analysis = (await import("../analyses/catalogue")).ANALYSES.find((entry) => entry.name === name);
    if (!analysis) throw new Error(`There is no analysis named ${name}.`);
    return analysis.sample();
  },

  async importFile({ files: [file, ...more], table, book }: ImportRequest): Promise<Imported> {
    if (more.length > 0 && table !== "Mortality") throw new Refusal(`Choose one file for ${table}.`);
    return (await import("../files/importTable")).importSheet(file, table, book, { more });
  },

  async bookOfFile(file: UserFile): Promise<Book> {
    return (await import("../files/bookOfFile")).bookOfFile(file);
  },

  async job({ name, args }: { name: string; args: readonly unknown[] }): Promise<unknown> {
    const jobs: Record<string, unknown> = await import("../functions/jobs");
    return (jobs[name] as (...values: readonly unknown[]) => unknown)(...args);
  },
};
