import type { Book, TableName } from "../../src/workbook/book";

/** As much of Excel's runtime as the wrapper uses. test/browser/functions.test.ts uses the real one. */
class ExcelError {
  constructor(
    readonly code: string,
    readonly message?: string,
  ) {}
}
Object.assign(globalThis, {
  CustomFunctions: { Error: ExcelError, ErrorCode: { notAvailable: "#N/A", invalidValue: "#VALUE!" } },
});

export const errorCell = (code: string) => new ExcelError(code);

/** The one cell that a call gives. */
export async function one(call: Promise<unknown[][]>) {
  const rows = await call;
  expect([rows.length, rows[0].length]).toEqual([1, 1]);
  return rows[0][0] as any;
}

/** The error that a call gives, as "#VALUE! message". */
export const failure = (call: Promise<unknown>) =>
  call.then(
    (rows) => `No error, but ${JSON.stringify(rows)}`,
    ({ code, message }) => `${code} ${message}`,
  );

export const column = (...cells: unknown[]) => cells.map((cell) => [cell]);

/** A table as a range that runs on below it, with every blank cell sent as `blank`. */
export function rangeOf(book: Book, table: TableName, blank: unknown = null, spareRows = 0): unknown[][] {
  const { rows } = book.tables[table]!;
  const width = Math.max(...rows.map((row) => row.length));
  return Array.from({ length: rows.length + spareRows }, (_, r) =>
    Array.from({ length: width }, (_, c) => rows[r]?.[c] ?? blank),
  );
}

/** The three ways that Excel sends a blank cell. */
export const BLANKS = [null, 0, ""];
