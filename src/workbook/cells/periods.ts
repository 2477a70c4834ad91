import type { Cell } from "../book";
import { parseDateText, parseMonthText } from "./dateText";

/** A numbered period, such as "Year 3", "Y3", "10Y", "6M" or "Month 14". */
export interface NumberedPeriod {
  readonly unit: "year" | "month";
  readonly count: number;
}

export function parseNumberedPeriod(text: string): NumberedPeriod | null {
  const parts = /^([a-z]*)[ _=]?(\d{1,4}(?:\.\d+)?) ?([a-z]*)$/i.exec(text.trim());
  const word = parts ? (parts[1] + parts[3]).toLowerCase() : "";
  const unit = /^(y|yrs?|years?|t|cf|fy|cy)$/.test(word) ? "year" : /^(m|mths?|months?)$/.test(word) ? "month" : null;
  return parts && unit ? { unit, count: Number(parts[2]) } : null;
}

/** Whether a header is a year, a time, a month or a date, as in a table with a column for each. */
export function isPeriodHeader(cell: Cell): boolean {
  if (typeof cell !== "string") return typeof cell === "number" && cell >= 0;
  if (/^\s*\d+([.,]\d+)?\s*$/.test(cell)) return true;
  return parseNumberedPeriod(cell) !== null || parseDateText(cell) !== null || !Number.isNaN(parseMonthText(cell));
}
