import type { Column, Value } from "../../report/report";
import type { Sheet } from "../../report/sheet";
import { inputSheet } from "../../samples/book";
import { settingsSheet } from "../../samples/generator";
import { curveSheet } from "../../samples/market";

const MATURITIES = [2, 3, 5, 6, 8, 10, 11, 13, 15, 18, 21, 24];
const LIABILITY_YEARS = 20;
const YEAR: Column = { name: "Year", format: "integer" };
const money = (name: string): Column => ({ name, format: "money" });

/** Bonds that are longer than their liabilities, one of them ineligible, and a stock. */
export function ratioSample(): Sheet[] {
  const id = (years: number): string => `Bond ${years}y`;
  const bonds = MATURITIES.map((years): Value[] => [
    id(years),
    "Bond",
    8800 - 220 * years,
    (110 + 4 * years) / 1e4,
    (25 + years) / 1e4,
    years === 11 ? "no" : "yes",
    null,
  ]);
  const assetColumns: Column[] = [
    { name: "ID", format: "text" },
    { name: "Type", format: "text" },
    money("Quantity"),
    { name: "Market spread", format: "percent" },
    { name: "FS", format: "percent" },
    { name: "Eligible", format: "text" },
    money("Market value"),
  ];
  const flows = MATURITIES.flatMap((years) =>
    Array.from({ length: years }, (_, k) => [id(years), k + 1, k + 1 === years ? 105 : 5]),
  );
  const liabilities = Array.from({ length: LIABILITY_YEARS }, (_, k) => {
    const amount = Math.round(1180 * 0.89 ** k) * 1000;
    return [k + 1, amount, k === 0 ? amount + 900_000 : Math.round(0.88 * amount)];
  });
  return [
    settingsSheet({ Grid: "1", "Run-off": "yes", "Equity shock": "39%" }),
    inputSheet("Assets", assetColumns, [...bonds, ["Shares", "Stock", 1, null, null, null, 400_000]]),
    inputSheet("Cashflows", [{ name: "ID", format: "text" }, YEAR, { name: "Amount", format: "number" }], flows),
    inputSheet("Liabilities", [YEAR, money("Amount"), money("Stressed")], liabilities),
    curveSheet(),
  ];
}
