import { runAnalysis } from "../../src/analyses/runAnalysis";
import { describeProblem } from "../../src/workbook/problems";
import { bookOf } from "../support/books";

/** No defaults, and an FS of 10 bp for each step counting AAA as one. */
const SPREADS = [
  ["Sector", "CQS", "Country", "Term", "PD", "PD spread", "CoD", "FS"],
  ...["Financial", "Non-financial"].flatMap((sector) =>
    [0, 1, 2, 3, 4, 5, 6].map((cqs) => [sector, cqs, null, 1, 0, 0, 0, (cqs + 1) / 1000]),
  ),
  ["Government", null, "GB", 1, null, null, null, 0],
];

export const ASSET_HEADER = [
  "ID",
  "Issuer",
  "Sector",
  "Rating",
  "Country",
  "Market value",
  "Notional",
  "Coupon",
  "Frequency",
  "Maturity",
];

/** A row under that header: 1,000 due in ten years, unless `notional` differs, priced to yield `rate`. */
export const tenYearZero = (id: string, sector: string, rating: string, rate: number, notional = 1000) => [
  ...[id, `${id} plc`, sector, rating, "GB"],
  ...[notional / (1 + rate) ** 10, notional, 0, 1, "2035-12-31"],
];

/** Enough to top up component A. */
export const GILT = tenYearZero("Gilt", "Government", "AA", 0.04, 200);

/**
 * 1,000 owed in ten years on a flat 4% curve. The best allocation is the A-rated "Water", yielding 5%, for an MA of
 * 70 bp. A gilt yielding 4% is spare. `tables` replace or add to these, and `settings` override.
 */
export function smallBook(tables = {}, settings = {}) {
  const own = {
    Settings: [
      ["Setting", "Value"],
      ["Valuation date", "2025-12-31"],
      ["Currency", "GBP"],
      ["FS method", "value weighted"],
    ],
    Curve: [
      ["Term", "Rate"],
      [1, 0.04],
      [50, 0.04],
    ],
    Spreads: SPREADS,
    Liabilities: [
      ["Time", "Amount"],
      [10, 1000],
    ],
    Assets: [ASSET_HEADER, tenYearZero("Water", "Non-financial", "A", 0.05), GILT],
  };
  return bookOf({ ...own, ...tables }, settings);
}

export const analyse = (name: string, book, options = {}) =>
  runAnalysis(name, book, { sheets: true, explain: false, ...options });

/** The message that a run is refused with. */
export const refusalOf = (name: string, book, options = {}) =>
  analyse(name, book, options).then(
    () => "It ran.",
    (error) => error.message,
  );

export const warningsOf = ({ problems }) =>
  problems
    .filter(({ severity }) => severity === "warning")
    .map(describeProblem)
    .join("\n");
