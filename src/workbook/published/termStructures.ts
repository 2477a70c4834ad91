import { plainName, type Grid } from "../book";
import { currencyOfCurve } from "./currencies";
import { countMaturities, findText, notAsPublished, numberAt, publishedDate, tidy } from "./publication";

/** One column of a sheet of spot rates. */
export interface PublishedCurve {
  readonly identifier: string;
  readonly date: string;
  /** At 1, 2, 3 years and so on. */
  readonly rates: readonly number[];
  /** A figure above the rates, by its label, such as "UFR". */
  readonly parameter: (label: string) => number;
}

/** Such as UK_30_06_2026_OIS_LLP_50_EXT_40_UFR_3.30. */
const IDENTIFIER = /^([A-Z]{2,3})_\d\d_\d\d_\d{4}(?:_|$)/;

function readColumn(grid: Grid, head: number, labels: number, column: number, date: string): PublishedCurve {
  const { rows } = grid;
  const first = rows.findIndex((cells, row) => row > head && cells[labels] === 1);
  if (first < 0) throw notAsPublished(grid, "No maturities stand to the left of the curves.");
  const count = countMaturities((step) => rows[first + step]?.[labels]);
  if (rows.slice(first + count).some((cells) => typeof cells[labels] === "number")) {
    throw notAsPublished(grid, "The maturities skip a year here.", { row: first + count, column: labels });
  }
  return {
    identifier: String(rows[head][column]).trim(),
    date,
    rates: Array.from({ length: count }, (_, step) => tidy(numberAt(grid, first + step, column))),
    parameter(label) {
      const row = rows.findIndex((cells) => plainName(String(cells[labels])) === plainName(label));
      if (row < 0) throw notAsPublished(grid, `No row is labelled ${label}.`);
      return numberAt(grid, row, column);
    },
  };
}

/** The curves of a sheet of spot rates by currency, each read when it is called for. */
export function findCurves(grid: Grid): Map<string, () => PublishedCurve> {
  const start = findText(grid, (text) => IDENTIFIER.test(text));
  if (!start) throw notAsPublished(grid, "No curve has an identifier such as EUR_31_12_2020_SWP.");
  const curves = new Map<string, () => PublishedCurve>();
  grid.rows[start.row].forEach((cell, column) => {
    const code = IDENTIFIER.exec(String(cell).trim())?.[1];
    const date = publishedDate(cell);
    const currency = code && date && currencyOfCurve(code, date);
    if (currency) curves.set(currency, () => readColumn(grid, start.row, start.column - 1, column, date));
  });
  return curves;
}
