import type { ApplicationRatio } from "../../engine/forcedSales/applicationRatio";
import type { ChartBlock, Column, Figure, TableBlock } from "../../report/report";
import type { Ratios } from "./run";

export type Planned = Extract<ApplicationRatio, { status: "optimal" }>;

const money = (name: string): Column => ({ name, format: "money" });
const TIME: Column = { name: "Time", format: "number" };

/** Always the same figures, so that a formula can point at them. NaN where there is none. */
export function figuresOf(result: ApplicationRatio): Figure[] {
  const plan = result.status === "optimal" ? result : null;
  return [
    { label: "Application ratio", value: plan?.ratio ?? NaN, format: "percent" },
    { label: "Adjustment", value: plan?.adjustment ?? NaN, format: "money", note: "The fall in the best estimate" },
    {
      label: "Adjustment as a rate",
      value: plan?.rate ?? NaN,
      format: "bp",
      note: "The rise in the liabilities' single continuous rate",
    },
    {
      label: "Most that the MA can be worth",
      value: result.maximum,
      format: "money",
      note: "With every asset held to maturity",
    },
    {
      label: "Loss on forced sales",
      value: plan?.loss ?? NaN,
      format: "money",
      note: "The least possible, in present value",
    },
    { label: "Best estimate", value: result.bel, format: "money" },
    {
      label: "Cash lacking",
      value: result.status === "infeasible" ? result.cashLacking : 0,
      format: "money",
      note: "Needed today for any plan to exist",
    },
  ];
}

export function draftFigures({ draft, stressNames }: Ratios): Figure[] {
  const figure = (label: string, value: number | undefined, format: Figure["format"], note?: string): Figure => ({
    label,
    value: value ?? NaN,
    format,
    note,
  });
  return [
    figure("Draft ratio", draft?.ratio, "percent", "1 less the discounted shortfall over the best estimate"),
    figure("Draft MA", draft?.ma, "bp", "The ratio times the most that the MA can be"),
    figure("Best estimate with the draft MA", draft?.belWithMa, "money"),
    figure("Market value of eligible bonds", draft?.marketValue, "money"),
    figure("Rate on that market value", draft?.rateOnAssets, "rate", "Continuous"),
    figure("Rate on the best estimate", draft?.rateOnBel, "rate", "Continuous"),
    figure("Average FS", draft?.fundamentalSpread, "bp", "Weighted by market value"),
    figure("Most that the MA can be", draft?.maximum, "bp"),
    figure(
      "Discounted shortfall",
      draft?.shortfall,
      "money",
      stressNames.length > 1 ? "Combined by the correlations" : `${stressNames[0]} liabilities`,
    ),
    ...(stressNames.length > 1
      ? stressNames.map((name, k) => figure(`Shortfall: ${name}`, draft?.shortfalls[k], "money"))
      : []),
  ];
}

export function salesTable({ holdings, basis }: Ratios, plan: Planned | null): TableBlock {
  return {
    kind: "table",
    title: "Sales",
    columns: [
      TIME,
      { name: "ID", format: "text" },
      { name: "Units", format: "number" },
      { name: "Share of holding", format: "percent" },
      money("Proceeds"),
      money("Loss"),
    ],
    rows: (plan?.sales ?? []).map(({ asset, date, units, proceeds, loss }) => [
      date / basis.datesAYear,
      holdings[asset].id,
      units,
      units / holdings[asset].quantity,
      proceeds,
      loss,
    ]),
  };
}

export function balancesTable(plan: Planned | null): TableBlock {
  return {
    kind: "table",
    title: "Balances",
    columns: [TIME, ...["Income", "Sales", "Liabilities", "Balance"].map(money), { name: "Dual", format: "factor" }],
    rows: (plan?.account ?? []).map(({ time, income, proceeds, liabilities, balance }, k) => [
      time,
      income,
      proceeds,
      liabilities,
      balance,
      plan?.duals?.cash[k] ?? NaN,
    ]),
  };
}

export function holdingsTable({ holdings }: Ratios, plan: Planned | null): TableBlock {
  const sold = holdings.map(() => (plan ? 0 : NaN));
  for (const { asset, units } of plan?.sales ?? []) sold[asset] += units;
  return {
    kind: "table",
    title: "Holdings",
    columns: [
      { name: "ID", format: "text" },
      { name: "Quantity", format: "number" },
      { name: "Market spread", format: "bp" },
      { name: "FS", format: "bp" },
      { name: "Treated as", format: "text" },
      { name: "Units sold", format: "number" },
      { name: "Dual", format: "number" },
    ],
    rows: holdings.map(({ id, quantity, marketSpread, fundamentalSpread, eligible, stockPrice }, i) => [
      id,
      quantity,
      ...(stockPrice === null
        ? [marketSpread, eligible ? fundamentalSpread : null, eligible ? "eligible" : "ineligible"]
        : [null, null, "stock"]),
      sold[i],
      plan?.duals?.holdings[i] ?? NaN,
    ]),
  };
}

/** Year by year, whatever the grid. */
export function cashChart({ basis: { datesAYear } }: Ratios, { account }: Planned, title: string): ChartBlock {
  const years = Array.from({ length: Math.ceil(account.length / datesAYear) }, (_, k) =>
    account.slice(k * datesAYear, (k + 1) * datesAYear),
  );
  const total = (part: "income" | "proceeds" | "liabilities"): number[] =>
    years.map((dates) => dates.reduce((sum, date) => sum + date[part], 0));
  return {
    kind: "chart",
    type: "combo",
    title,
    axis: { name: "Year", format: "integer" },
    categories: years.map((_, k) => k + 1),
    format: "money",
    series: [
      { name: "Income", mark: "column", values: total("income") },
      { name: "Sales", mark: "column", values: total("proceeds") },
      { name: "Liabilities", mark: "line", values: total("liabilities") },
      { name: "Closing balance", mark: "line", values: years.map((dates) => dates[dates.length - 1].balance) },
    ],
  };
}
