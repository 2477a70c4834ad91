import { annualEffectiveRate } from "../engine/cashflows/aer";
import type { Flows } from "../engine/cashflows/flows";
import { isBlank, type Cell } from "../workbook/book";
import { heightOf, isEmpty, lineOf, numberOf, type Range } from "./arguments";
import { NoAnswer } from "./wrapper";

/** A time beyond this many years is a calendar year or a date. */
export const LONGEST_TIME = 1000;

function plainNumbers(range: Range): number[] | null {
  const cells = lineOf(range);
  return cells?.every((cell) => typeof cell === "number" || isBlank(cell as Cell)) ? cells.map(Number) : null;
}

/** Flows that are bare numbers, which need none of the table readers; otherwise null. */
export function plainAmounts(flows: Range, times: Range, settings: Range): Flows | null {
  const amounts = heightOf(settings) === 0 ? plainNumbers(flows) : null;
  if (!amounts?.length) return null;
  if (!times || (times.length === 1 && times[0].length === 1 && isEmpty(times[0][0]) && amounts.length > 1)) {
    return { times: amounts.map((_, k) => k + 1), amounts };
  }
  const given = plainNumbers(times);
  const usable =
    given?.length === amounts.length &&
    given.every((time, k) => time < LONGEST_TIME && (time > 0 || (k === 0 && time === 0)));
  return usable ? { times: given, amounts } : null;
}

export function singleRate(flows: Flows, value: unknown): number {
  const aer = annualEffectiveRate(flows, numberOf("value", value));
  if (aer.status === "one") return aer.rate;
  if (aer.status === "none") {
    throw new NoAnswer(
      "No rate makes these flows worth that value. Check that the value and the flows have the same sign.",
    );
  }
  const rates = aer.rates.map((rate) => `${(rate * 100).toFixed(4)}%`).join(", ");
  throw new NoAnswer(
    `Several rates make these flows worth that value${rates && `: ${rates}`}. Check the signs of the flows.`,
  );
}
