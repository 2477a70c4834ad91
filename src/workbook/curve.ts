import type { Curve } from "../engine/market/curve";
import { isoDate } from "../engine/market/dates";
import { quoted } from "./cells/column";
import { percentText, readRates } from "./cells/rates";
import { CURVE_COLUMNS } from "./marketLayout";
import { checkSource } from "./published/source";
import type { Reading } from "./reading";
import { findTable, hasRequired, type Table } from "./table";
import type { ColumnRef } from "./tables/typedTable";
import { readTerms } from "./timeline";

export interface Curves {
  readonly curve: Curve;
  /** With the volatility adjustment, where the table gives it. */
  readonly withVa: Curve | null;
}

export const CURVE_SHAPE = { needed: true, across: true, unheaded: ["Term", "Rate"] } as const;

/** Far below any rate there has been. A curve in percent goes under it, and at -100% nothing can be discounted. */
const LOWEST_RATE = -0.1;

/** Warns if an imported table is for another date or currency than the settings name. */
export function checkPublication(
  { book, problems, currency, valuationDate }: Reading,
  name: "Curve" | "Spreads",
): void {
  const grid = book.tables[name];
  const wanted = { currency, valuationDate: valuationDate === null ? null : isoDate(valuationDate) };
  if (grid) for (const problem of checkSource(grid, wanted)) problems.add(problem);
}

function curveOf(
  table: Table,
  ref: ColumnRef,
  rows: readonly number[],
  terms: Float64Array,
  required: boolean,
): Curve | null {
  const { values, inferred } = readRates(table.column(ref), CURVE_COLUMNS[1].range);
  if (!required && values.every((rate) => !rate)) return null;
  if (inferred) {
    const first = `so the first is ${percentText(values[rows[0]])}`;
    const [unit, mark] = inferred === "bp" ? ["basis points", "(bp)"] : ["percent", "(%)"];
    const reading = `The curve's rates are too large to be fractions and are read as ${unit}, ${first}.`;
    table.warn(null, ref, `${reading} End the header with "${mark}" to confirm it.`);
  }
  for (const row of rows) {
    if (Number.isNaN(values[row])) table.missing(row, ref);
    else if (values[row] < LOWEST_RATE) {
      table.error(
        row,
        ref,
        `The rate is ${percentText(values[row])}. If the column is in percent, end its header with "(%)".`,
      );
    }
  }
  return { terms: rows.map((row) => terms[row]), rates: rows.map((row) => values[row]) };
}

/** The risk-free curve, or null after reporting why not. */
export function readCurve(reading: Reading): Curves | null {
  const { book, problems } = reading;
  const errors = problems.errorCount;
  const table = findTable(book, "Curve", CURVE_COLUMNS, problems, CURVE_SHAPE);
  if (!table) return null;
  checkPublication(reading, "Curve");
  // A column named after its currency or its date is the curve, if it is the only one.
  const others = table.others();
  const only =
    !table.has("Rate") &&
    others.length === 1 &&
    !/forward|discount|factor|\bva\b|\bpar\b|swap/i.test(quoted(table.headers[others[0]]));
  if (!hasRequired(table, only ? CURVE_COLUMNS.slice(0, 1) : CURVE_COLUMNS)) return null;
  if (only) table.note(null, others[0], `The column ${quoted(table.headers[others[0]])} is read as the spot rates.`);
  const terms = readTerms(table, "Term", true);
  const rows = [...terms.keys()].filter((row) => terms[row] > 0).sort((x, y) => terms[x] - terms[y]);
  rows.forEach((row, k) => {
    if (k > 0 && terms[row] === terms[rows[k - 1]])
      table.error(row, "Term", `Term ${terms[row]} is given twice. Delete one of the rows.`);
  });
  if (rows.length === 0 && problems.errorCount === errors)
    table.error(null, "Term", "The curve has no term above 0. Add one.");
  const curve = curveOf(table, only ? others[0] : "Rate", rows, terms, true);
  const withVa = table.has("Rate with VA") ? curveOf(table, "Rate with VA", rows, terms, false) : null;
  return curve && problems.errorCount === errors ? { curve, withVa } : null;
}
