import { isBlank, plainName, type Book, type Cell, type Grid, type TableName } from "../workbook/book";
import { cellText } from "../workbook/cells/column";
import { parseNumberText } from "../workbook/cells/numberText";
import type { ColumnSpec } from "../workbook/columnSpec";
import { TABLE_COLUMNS } from "../workbook/layout";
import { filledCount, findHeader, headerMatcher, openingRows, type Header } from "../workbook/tables/header";
import { ownColumns } from "../workbook/tables/ownColumns";

/** Where a table's header is, and what it says of the columns. */
export interface Outline {
  /** An index of the rows; -1 where no row holds only names, as in a table laid across. */
  readonly header: number;
  readonly kinds: readonly (ColumnSpec["kind"] | undefined)[];
  readonly width: number;
}

/** What is known of the tables that single analyses define. */
const NAMES_ONLY: readonly ColumnSpec[] = ["ID", "Name"].map((name) => ({ name, kind: "text", note: "" }));

function specsOf(table: TableName): readonly ColumnSpec[] {
  return TABLE_COLUMNS[table] ?? NAMES_ONLY;
}

/** The row that names the most of a table's columns. */
export function headerIn(table: TableName, { rows }: Grid, book: Book): Header | null {
  const own = ownColumns(book).filter((entry) => entry.table === table && entry.header);
  const headers = new Map(own.map(({ column, header }) => [plainName(column), header]));
  return findHeader(rows, headerMatcher(specsOf(table), headers));
}

function isName(cell: Cell): boolean {
  return isBlank(cell) || (typeof cell === "string" && !parseNumberText(cellText(cell)));
}

export function outlineOf(table: TableName, grid: Grid, book: Book): Outline {
  const { rows } = grid;
  const width = rows.reduce((most, row) => Math.max(most, row.findLastIndex((cell) => !isBlank(cell)) + 1), 0);
  const found = headerIn(table, grid, book);
  const row = found?.row ?? openingRows(rows).find((each) => filledCount(rows[each]) > 1) ?? -1;
  const header = rows[row]?.every(isName) ? row : -1;
  const kinds: ColumnSpec["kind"][] = [];
  for (const { name, kind } of specsOf(table)) {
    // Where the header is in doubt a column may hold anything, but IDs must still keep their spelling.
    if (header >= 0 || kind === "text") for (const position of found?.matches.get(name) ?? []) kinds[position] = kind;
  }
  return { header, kinds, width };
}
