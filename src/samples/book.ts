import type { Column } from "../report/report";
import { isFormula, type Sheet } from "../report/sheet";
import { SheetBuilder, type Entry } from "../report/sheetBuilder";
import { tableNamed, type Book, type Cell, type Grid, type TableName } from "../workbook/book";

export const MADE_UP = "Every name and figure on this sheet is made up. Replace them with your own.";

/** One table of inputs under a line of `note`. Values are in the engine's units, and dates are ISO text. */
export function inputSheet(
  table: TableName,
  columns: readonly Column[],
  rows: readonly (readonly Entry[])[],
  note: string = MADE_UP,
): Sheet {
  const builder = new SheetBuilder(table, "input").line(note).gap();
  builder.table(table, columns, rows, true);
  return builder.build();
}

/** The cells that a sheet would hold once written, with each formula's value in its place. */
export function gridOfSheet({ name, regions }: Sheet): Grid {
  const rows: Cell[][] = [];
  for (const { top, left, cells } of regions) {
    cells.forEach((line, down) => {
      const row = (rows[top + down] ??= []);
      while (row.length < left) row.push(null);
      line.forEach((cell, across) => (row[left + across] = isFormula(cell) ? cell.value : cell));
    });
  }
  return { sheet: name, rows: Array.from(rows, (row) => row ?? []) };
}

/** The book that a host would read from these sheets. Of two sheets with one name, the later counts. */
export function bookOfSheets(sheets: readonly Sheet[]): Book {
  const tables: Partial<Record<TableName, Grid>> = {};
  for (const sheet of sheets) {
    const table = tableNamed(sheet.name);
    if (table) tables[table] = gridOfSheet(sheet);
  }
  return { tables };
}

/** `sheets` with each of `changes` in place of the sheet of its name, or added at the end. */
export function withSheets(sheets: readonly Sheet[], ...changes: readonly Sheet[]): Sheet[] {
  return [...new Map([...sheets, ...changes].map((sheet) => [sheet.name, sheet])).values()];
}
