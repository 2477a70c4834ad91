import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import Papa from "papaparse";
import { tableNamed, type Book, type Cell } from "../../src/workbook/book";

export const caseFolder = (name: string) => path.resolve(__dirname, "../cases", name);

/** A book from rows of cells, by table name. */
export function bookOf(tables: Record<string, Cell[][]>, overrides: Record<string, string> = {}): Book {
  return {
    tables: Object.fromEntries(Object.entries(tables).map(([sheet, rows]) => [sheet, { sheet, rows }])),
    overrides,
  };
}

/** One of test/cases, with its numbers as Excel would hold them. */
export function caseBook(name: string, overrides: Record<string, string> = {}): Book {
  const tables: Record<string, Cell[][]> = {};
  for (const file of readdirSync(caseFolder(name))) {
    const table = tableNamed(path.basename(file, ".csv"));
    if (!table) continue;
    const text = readFileSync(path.join(caseFolder(name), file), "utf8");
    tables[table] = Papa.parse<Cell[]>(text, { dynamicTyping: true, skipEmptyLines: true }).data;
  }
  return bookOf(tables, overrides);
}

/** The runs that a case lists, each with the answer of a second implementation in SciPy. */
export function caseRuns(name: string) {
  const runs = JSON.parse(readFileSync(path.join(caseFolder(name), "expected.json"), "utf8"));
  return runs.map(({ args, expect }) => ({
    command: args[0],
    overrides: Object.fromEntries(args.filter((arg) => arg.includes("=")).map((arg) => arg.split("="))),
    expected: expect,
  }));
}
