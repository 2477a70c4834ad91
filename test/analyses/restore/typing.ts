import type { Book, Cell, TableName } from "../../../src/workbook/book";

type Row = Record<string, Cell>;

/** The rows below the header that has ID in it, each by column name. */
export function recordsOf(rows: readonly (readonly Cell[])[]): Row[] {
  const [header, ...body] = rows.slice(rows.findIndex((row) => row.includes("ID")));
  return body.map((row) => Object.fromEntries(header.map((name, k) => [name, row[k] ?? null])));
}

export function rowsOf(records: Row[]): Cell[][] {
  const header = [...new Set(records.flatMap(Object.keys))];
  return [header, ...records.map((record) => header.map((name) => record[name] ?? null))];
}

export const withRecords = (book: Book, table: TableName, records: Row[]): Book => ({
  ...book,
  tables: { ...book.tables, [table]: { sheet: table, rows: rowsOf(records) } },
});

/** The rows of Assets once a user has followed the Trades sheet, typing whole numbers as it shows them. */
export function assetsAfter(held: Row[], offered: Row[], tradesSheet: readonly (readonly Cell[])[]): Row[] {
  const assets = new Map(held.map((row) => [row.ID, row]));
  for (const { Trade, ID, ...after } of recordsOf(tradesSheet)) {
    const source = Trade === "Hold" ? { ID, Sector: "Cash" } : (assets.get(ID) ?? offered.find((row) => row.ID === ID));
    const [notional, value] = [after["Notional after"], after["Market value after"]].map((cell) =>
      Math.round(Number(cell)),
    );
    if (value === 0) assets.delete(ID);
    else assets.set(ID, { ...source, Notional: notional || null, "Market value": value });
  }
  return [...assets.values()];
}

export function withPlanTypedIn(book: Book, tradesSheet: readonly (readonly Cell[])[]): Book {
  const { Assets, Market } = book.tables;
  return withRecords(
    book,
    "Assets",
    assetsAfter(recordsOf(Assets.rows), Market ? recordsOf(Market.rows) : [], tradesSheet),
  );
}
