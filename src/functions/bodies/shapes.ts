// A function takes barer ranges than a sheet does. These give them the headers that the table readers expect.
import { cellAddress } from "../../workbook/address";
import { isBlank, type Cell, type Grid } from "../../workbook/book";
import { errorIn, isMissing, quoted } from "../../workbook/cells/column";
import { parseDateText } from "../../workbook/cells/dateText";
import { parseNumberText } from "../../workbook/cells/numberText";
import { inputError } from "../../workbook/problems";
import { cellOf, gridOf, isEmpty, lineOf, type Range } from "../arguments";
import { LONGEST_TIME } from "../rate";

const LAST_CALENDAR_YEAR = 2300;
const LONGEST_FLAT_TERM = 150;

/** Words, as a header or a title has: not a number, a date, an error or a mark for "none". */
function isLabel(cell: Cell): cell is string {
  if (typeof cell !== "string" || isMissing(cell) || errorIn(cell) || /^\s*(nil|none|tbc|na)\s*$/i.test(cell))
    return false;
  return /\p{L}/u.test(cell) && !parseNumberText(cell) && !parseDateText(cell);
}

/** One row or column: the cells that follow any titles and header, and the unit in that header's brackets. */
function bodyOfLine(range: Range): { start: number; cells: Cell[]; unit: string } {
  const line = (lineOf(range) ?? []).map(cellOf);
  const firstFigure = line.findIndex((cell) => !isEmpty(cell) && !isLabel(cell));
  const start = line.slice(0, firstFigure < 0 ? undefined : firstFigure).findLastIndex(isLabel) + 1;
  return { start, cells: line.slice(start), unit: /\s*\(.*\)\s*$/.exec(String(line[start - 1] ?? ""))?.[0] ?? "" };
}

function amountsOfLine(name: string, range: Range): { header: string; amounts: number[] } {
  const { start, cells, unit } = bodyOfLine(range);
  const amounts = cells.map((cell, k) => {
    if (typeof cell === "number" || isBlank(cell)) return Number(cell);
    const place = range?.length === 1 ? cellAddress(0, start + k) : cellAddress(start + k, 0);
    throw inputError(name, `${quoted(cell)} is not a number. Give a number, or leave the cell blank for none.`, place);
  });
  if (amounts.length === 0) throw inputError(name, "There are no amounts. Give a range that holds the cash flows.");
  return { header: `Amount${unit}`, amounts };
}

/** What a column with no header holds, by the size of its figures. */
function headerOfTimes(cells: readonly Cell[]): string {
  const first = cells.find((cell) => !isEmpty(cell)) ?? 0;
  if (typeof first === "string") return parseDateText(first) ? "Date" : "Time";
  return typeof first !== "number" || first < LONGEST_TIME ? "Time" : first <= LAST_CALENDAR_YEAR ? "Year" : "Date";
}

function isUnheadedPair({ rows }: Grid): boolean {
  return rows[0]?.length === 2 && !rows.some((row) => row.every(isLabel));
}

/** Yearly amounts in one row or column, two columns of times and amounts, or a table with its header. */
export function flowsGrid(name: string, range: Range): Grid {
  if (lineOf(range)) {
    const { header, amounts } = amountsOfLine(name, range);
    return { sheet: name, rows: [[header, "Year"], ...amounts.map((amount, k) => [amount, k + 1])], top: -1 };
  }
  const grid = gridOf(name, range);
  if (!isUnheadedPair(grid)) return grid;
  return { ...grid, rows: [[headerOfTimes(grid.rows.map(([time]) => time)), "Amount"], ...grid.rows], top: -1 };
}

/** Amounts and their times, each in a row or column of its own. */
export function pairedGrid(flows: Range, times: Range): Grid {
  if (!lineOf(flows) || !lineOf(times)) {
    throw inputError(
      "times",
      "Give flows and times as one row or column each, or give flows as a table and leave times out.",
    );
  }
  const [{ header, amounts }, { start, cells }] = [amountsOfLine("flows", flows), bodyOfLine(times)];
  const [flowCells, timeCells] = [flows, times].map((range) => range!.length * range![0].length);
  if (flowCells - bodyOfLine(flows).start !== timeCells - start) {
    throw inputError("times", "There must be one time for each amount. Make the two ranges the same size.");
  }
  const rows = amounts.map((amount, k) => [cells[k] ?? 0, amount]);
  return { sheet: "times", rows: [[headerOfTimes(cells), header], ...rows], top: start - 1, zeroMayBeBlank: true };
}

/** Terms and rates, with or without their header, or one rate for a flat curve. */
export function curveGrid(range: Range): Grid {
  const grid = gridOf("curve", range);
  if (range?.length === 1 && range[0].length === 1) {
    const rate = cellOf(range[0][0]);
    if (isEmpty(rate)) throw inputError("curve", 'The rate is blank or 0. Give a rate, or the text "0%" for zero.');
    return {
      ...grid,
      rows: [
        ["Rate", "Term"],
        [rate, 1],
        [rate, LONGEST_FLAT_TERM],
      ],
      top: -1,
    };
  }
  if (lineOf(range)) throw inputError("curve", "Give the terms too: two columns, of terms in years and of rates.");
  return isUnheadedPair(grid) ? { ...grid, rows: [["Term", "Rate"], ...grid.rows], top: -1 } : grid;
}
