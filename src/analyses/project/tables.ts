import { yearOf } from "../../engine/cashflows/flows";
import { monthsPaid } from "../../engine/pensions/projection";
import type { Column, TableBlock } from "../../report/report";
import type { Projected } from "./run";

/** More policies than this would make the workbook slow, and are not listed. */
export const MOST_POLICIES_LISTED = 20_000;

const money = (name: string): Column => ({ name, format: "money" });

/** In the layout of Liabilities. Amount is never shocked. */
export function flowsTable({ base, shocked }: Projected): TableBlock {
  return {
    kind: "table",
    title: "Liabilities",
    columns: [
      { name: "Time", format: "factor" },
      money("Amount"),
      money("Linked"),
      ...(shocked ? [money("Stressed")] : []),
    ],
    rows: monthsPaid(base, shocked ?? base).map((month) => [
      month / 12,
      base.amounts[month],
      // Rounding must not make the part greater than the whole.
      Math.min(base.linked[month], base.amounts[month]),
      ...(shocked ? [shocked.amounts[month]] : []),
    ]),
  };
}

/** Totals for each year, up to the last in which anything is paid. */
export function byYear({ base, shocked }: Projected, monthly: Float64Array): number[] {
  const last = monthsPaid(base, shocked ?? base).at(-1) ?? 0;
  const years = Array<number>(yearOf(last / 12)).fill(0);
  for (let month = 0; month <= last; month++) years[yearOf(month / 12) - 1] += monthly[month];
  return years;
}

export function yearsTable(projected: Projected): TableBlock {
  const { base, shocked } = projected;
  const [amounts, expenses, linked] = [base.amounts, base.expenses, base.linked].map((each) => byYear(projected, each));
  const stressed = shocked && byYear(projected, shocked.amounts);
  return {
    kind: "table",
    title: "Years",
    columns: [
      { name: "Year", format: "integer" },
      ...["Amount", "Linked", "Expenses", ...(shocked ? ["Stressed"] : [])].map(money),
    ],
    rows: amounts.map((amount, k) => [k + 1, amount, linked[k], expenses[k], ...(stressed ? [stressed[k]] : [])]),
  };
}

/** The first `most` policies that count. */
export function policiesTable({ inputs, base, shocked, curve }: Projected, most = Infinity): TableBlock {
  const { age, amount } = inputs.pensions.policies;
  return {
    kind: "table",
    title: "Policy values",
    columns: [
      { name: "ID", format: "text" },
      { name: "Age", format: "number" },
      ...["Amount", curve ? "Best estimate" : "Total outgo", ...(shocked ? ["Stressed"] : [])].map(money),
    ],
    rows: inputs.ids
      .slice(0, most)
      .map((id, i) => [id, age[i], amount[i], base.values[i], ...(shocked ? [shocked.values[i]] : [])]),
  };
}
