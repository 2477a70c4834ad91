import fc from "fast-check";
import { readFileSync } from "node:fs";
import { bookOfFile } from "../../src/files/bookOfFile";
import { importSheet, importTable } from "../../src/files/importTable";
import { writeWorkbook } from "../../src/files/xlsx/writeWorkbook";
import type { Book, TableName } from "../../src/workbook/book";
import { readPortfolio } from "../../src/workbook/portfolio";
import { caseBook, caseFolder } from "../support/books";
import { workbookFile } from "../support/workbooks";

const csv = (text: string) => ({ name: "a.csv", bytes: Buffer.from(text) });

/** The table as it reads once it has been imported to a sheet and saved. */
function saved(file: { name: string; bytes: Uint8Array }, table: TableName, book: Book = { tables: {} }) {
  const bytes = writeWorkbook(importSheet(file, table, book).sheets);
  return bookOfFile({ name: "saved.xlsx", bytes }).tables[table]!;
}

test("numbers, rates and ISO dates get their types, and IDs and codes keep their spelling", () => {
  const grid = saved(
    csv("Holdings\nID;Par;Coupon;Maturity;Code\n1.10;1.250;4,5%;2046-02-01;007\n3E10;2.000,5;FLOATING;-;8\n"),
    "Assets",
  );
  expect(grid.rows).toEqual([
    ["Holdings"],
    ["ID", "Par", "Coupon", "Maturity", "Code"],
    ["1.10", 1250, 0.045, 53359, "007"],
    ["3E10", 2000.5, "FLOATING", "-", "8"],
  ]);
  expect(grid.shown).toEqual([null, null, "percent", "date"]);
});

test("what a text file leaves in doubt is refused, since the sheet would hide the doubt", () => {
  expect(() => saved(csv("Year;Amount\n1;1.250\n"), "Liabilities")).toThrow('a.csv!B2: "1.250" could be 1.25 or 1250');
  expect(() => saved(csv("Year,Amount\n1,1,250\n"), "Liabilities")).toThrow("a.csv!C2: This row has more cells");
  expect(
    saved(csv("Year;Amount\n1;1.250\n"), "Liabilities", { tables: {}, overrides: { "Decimal mark": "comma" } }).rows[1],
  ).toEqual([1, 1250]);
});

test("repeated headers stay repeated, for the reader to question", () => {
  expect(saved(csv("ID,Price,Price\nA,99,101\n"), "Assets").rows[0]).toEqual(["ID", "Price", "Price"]);
});

test("dates from a 1904 workbook keep their days, formatted or not", async () => {
  const rows = [
    ["Date", "Amount"],
    [new Date("2046-02-01"), 5],
    [53359 - 1462, 5],
  ];
  const file = await workbookFile("a.xlsx", { Flows: rows }, (book) => (book.properties.date1904 = true));
  expect(saved(file, "Liabilities")).toMatchObject({ date1904: false, rows: [rows[0], [53359, 5], [53359, 5]] });
});

test("however a file spells its numbers, its sheet gives the same portfolio as the file", () => {
  const base = caseBook("milliman-2014");
  const spelling = fc.record({
    table: fc.constantFrom<TableName>("Curve", "Liabilities", "Assets", "Cashflows", "Spreads"),
    comma: fc.boolean(),
    across: fc.boolean(),
    title: fc.boolean(),
  });
  fc.assert(
    fc.property(spelling, ({ table, comma, across, title }) => {
      let rows = readFileSync(`${caseFolder("milliman-2014")}/${table}.csv`, "utf8")
        .trim()
        .split(/\r?\n/)
        .map((line) => line.split(","));
      if (across && table === "Liabilities") rows = rows[0].map((_, k) => rows.map((row) => row[k]));
      const text = rows.map((row) => (comma ? row.join(";").replaceAll(".", ",") : row.join(","))).join("\n");
      const file = csv(title ? `Fund, June 2014\n\n${text}\n\nNot advice` : text);
      const portfolioWith = (grid) => readPortfolio({ tables: { ...base.tables, [table]: grid } }).portfolio;
      expect(portfolioWith(saved(file, table))).toEqual(portfolioWith(importTable(file, table, base).grid));
    }),
    { seed: 5, numRuns: 60 },
  );
});
