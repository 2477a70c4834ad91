import { answer } from "./wrapper";

/**
 * Matching Test 1: the worst accumulated shortfall of asset flows against liability flows, over the best estimate.
 * @customfunction TEST1
 * @param flows The assets' de-risked flows: yearly amounts in one row or column, or a table of times and amounts.
 * @param liabilities Yearly amounts in one row or column, or a table of times and amounts such as the Liabilities table.
 * @param curve Terms and annual spot rates in two columns, or one rate for a flat curve.
 * @param [output] "figure" (the default), "result" (PASS or FAIL) or "workings" (year by year).
 * @param [settings] The Settings table, text such as "Test 1 timing=mid-year", or just the valuation date.
 * @returns The figure as a fraction, or the output chosen.
 * @remarks The workings have the columns Year, Assets, Liabilities, Accumulated shortfall and Share of best estimate.
 * A surplus is a negative shortfall.
 * @example =MA.TEST1(B2:B41, C2:C41, Curve!A3:B63, "workings")
 */
export function test1(
  flows: unknown[][],
  liabilities: unknown[][],
  curve: unknown[][],
  output?: unknown,
  settings?: unknown[][],
): Promise<unknown[][]> {
  return answer(async () =>
    (await import("./bodies/matchingTests")).test1({ flows, liabilities, curve, settings }, output),
  );
}

/**
 * Matching Test 3: the factor that scales the assets' de-risked flows to the value of the liabilities, risk-free.
 * @customfunction TEST3
 * @param flows The assets' de-risked flows: yearly amounts in one row or column, or a table of times and amounts.
 * @param liabilities Yearly amounts in one row or column, or a table of times and amounts such as the Liabilities table.
 * @param curve Terms and annual spot rates in two columns, or one rate for a flat curve.
 * @param [output] "figure" (the default), "result" (PASS or FAIL) or "workings" (the two values and the factor).
 * @param [settings] The Settings table, text such as "Test 3 floor=99%", or just the valuation date.
 * @returns The factor as a fraction, or the output chosen.
 * @remarks The workings have the columns Figure and Value. The factor passes from the floor up to 100%.
 * @example =MA.TEST3(B2:B41, C2:C41, Curve!A3:B63)
 */
export function test3(
  flows: unknown[][],
  liabilities: unknown[][],
  curve: unknown[][],
  output?: unknown,
  settings?: unknown[][],
): Promise<unknown[][]> {
  return answer(async () =>
    (await import("./bodies/matchingTests")).test3({ flows, liabilities, curve, settings }, output),
  );
}
