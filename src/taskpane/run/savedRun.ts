import { readState, writeState } from "../../excel/state";
import type { Report } from "../../report/report";
import type { Book } from "../../workbook/book";
import { tablesOf } from "../state/inputs";
import { MAIN } from "../state/place";
import type { Result } from "../state/results";

const KEY = "lastRun";

/** The gist of the last main run. It is saved in the workbook, so that whoever opens it next can tell if it is stale. */
export interface SavedRun extends Pick<Report, "verdict" | "passed" | "headline"> {
  readonly time: number;
  readonly written: readonly string[];
  readonly fingerprint: string;
}

/** The fingerprint of the tables that the main run reads. */
export async function mainFingerprint({ tables }: Book): Promise<string> {
  const { fingerprintOf } = await import("../../report/runLog");
  return fingerprintOf({ tables: Object.fromEntries(tablesOf(MAIN).map((table) => [table, tables[table]])) });
}

export async function saveRun({ report: { verdict, passed, headline }, book, time, written }: Result): Promise<void> {
  const saved: SavedRun = { verdict, passed, headline, time, written, fingerprint: await mainFingerprint(book) };
  await writeState(KEY, saved);
}

export async function readSavedRun(): Promise<SavedRun | null> {
  const saved = await readState<SavedRun>(KEY);
  return saved && Array.isArray(saved.headline) && Array.isArray(saved.written) ? saved : null;
}
