import { MEASURES } from "../engine/matching/portfolio";
import { ASSET_COLUMNS, names, SECTORS } from "./assetLayout";
import type { TableName } from "./book";
import type { ColumnSpec } from "./columnSpec";
import { MORTALITY_COLUMNS, POLICY_COLUMNS } from "./pensionLayout";

export { ASSET_COLUMNS };
export type { ColumnSpec };

const INTEREST = { largest: 0.5, usual: 0.15 };
const SPREAD = { largest: 2, usual: 0.1 };
const TERMS = names("Maturity, Tenor, Duration, Year, Years, Time, T");

export const SETTINGS_COLUMNS: readonly ColumnSpec[] = [
  {
    name: "Setting",
    kind: "text",
    required: true,
    aliases: names("Settings, Name, Parameter, Option, Key"),
    note: "The setting's name.",
  },
  {
    name: "Value",
    kind: "text",
    required: true,
    aliases: names("Values"),
    note: "Its value. Blank means the default.",
  },
];

export const CURVE_COLUMNS: readonly ColumnSpec[] = [
  {
    name: "Term",
    kind: "number",
    required: true,
    aliases: [...TERMS, "Month", "Months"],
    note: "Years from the valuation date.",
  },
  {
    name: "Rate",
    kind: "rate",
    required: true,
    range: INTEREST,
    aliases: names(
      "Spot rate, Spot, Rate no VA, Spot no VA, Rate without VA, Risk-free rate, Risk-free, RFR, Zero rate, Rates, Interest rate, Yield",
    ),
    note: "The basic risk-free spot rate, compounded annually, with no volatility adjustment.",
  },
  {
    name: "Rate with VA",
    kind: "rate",
    range: INTEREST,
    rare: true,
    aliases: names("Spot with VA, With VA"),
    note: "The same with the volatility adjustment, for comparing capital.",
  },
];

export const SPREAD_COLUMNS: readonly ColumnSpec[] = [
  {
    name: "Sector",
    kind: "choice",
    required: true,
    choices: SECTORS.slice(0, 3),
    note: "Financial, Non-financial or Government.",
  },
  {
    name: "CQS",
    kind: "rating",
    aliases: names("Credit quality step, Rating"),
    note: "The credit quality step, 0 to 6. Blank for a government.",
  },
  { name: "Country", kind: "text", aliases: names("Country code"), note: "A government's country, such as GB." },
  { name: "Term", kind: "number", required: true, aliases: TERMS, note: "Years from the valuation date." },
  {
    name: "PD",
    kind: "rate",
    range: { largest: 1, usual: 1 },
    aliases: names("Probability of default, PD probability, Cumulative PD"),
    note: "The cumulative probability of default by that term. Blank for a government.",
  },
  {
    name: "PD spread",
    kind: "rate",
    range: SPREAD,
    aliases: names("Default spread"),
    note: "The part of the FS that pays for default. Blank for a government.",
  },
  {
    name: "CoD",
    kind: "rate",
    range: SPREAD,
    aliases: names("Cost of downgrade"),
    note: "The cost of downgrade. Blank for a government.",
  },
  { name: "FS", kind: "rate", range: SPREAD, aliases: names("Fundamental spread"), note: "The fundamental spread." },
  {
    name: "LTAS",
    kind: "rate",
    range: SPREAD,
    rare: true,
    aliases: names("Long-term average spread, Long-term average"),
    note: "In place of FS: the long-term average spread, from which the FS is built.",
  },
  {
    name: "Currency",
    kind: "text",
    rare: true,
    aliases: names("Ccy"),
    note: "The currency that the row is published for. Only rows in the portfolio's are used.",
  },
];

/** The ways to say when a flow falls. */
export const TIME_COLUMNS: readonly ColumnSpec[] = [
  {
    name: "Year",
    kind: "number",
    aliases: names("Projection year, Calendar year, Policy year, Years, Yr"),
    note: "The year of the flow: 1, 2, 3 from the valuation date, or a calendar year.",
  },
  {
    name: "Date",
    kind: "date",
    aliases: names(
      "Payment date, Cash flow date, Pay date, Flow date, Due date, Dates, Month end, Period end, Year end",
    ),
    note: "In place of Year: the date of the flow.",
  },
  {
    name: "Time",
    kind: "number",
    aliases: names("T, Term"),
    note: "In place of Year: the exact time of the flow, in years.",
  },
  {
    name: "Month",
    kind: "number",
    rare: true,
    aliases: names("Projection month, Months, Mth"),
    note: "In place of Year: 1, 2, 3 from the valuation date, or a month such as Jul 2026.",
  },
  {
    name: "Period",
    kind: "number",
    rare: true,
    note: "In place of Year: periods that say what they are, such as dates, calendar years or Year 1.",
  },
];

const AMOUNTS = names("Amounts, Cash flow, Cash flows, Net cash flow, Total cash flow, CF, Flow, Payment, Payments");

export const LIABILITY_COLUMNS: readonly ColumnSpec[] = [
  ...TIME_COLUMNS,
  {
    name: "Amount",
    kind: "money",
    aliases: [
      "Total",
      "Total outgo",
      ...AMOUNTS,
      ...names("Liability cash flow, Liability cash flows, Liability, Liabilities, Net outgo, Outgo, Outflow"),
    ],
    note: "The best-estimate payment, with expenses. Outgo is positive.",
  },
  {
    name: "Linked",
    kind: "money",
    aliases: names("Of which linked, Linked amount, Index-linked, Inflation-linked"),
    note: "The part of Amount that is linked to inflation.",
  },
  {
    name: "Stressed",
    kind: "money",
    rare: true,
    aliases: names("Stressed amount, Stressed cash flow"),
    note: "The payment under stress, for the application ratio.",
  },
];

export const FLOW_BASES = ["best estimate", "worst", "latest"] as const;

export const CASHFLOW_COLUMNS: readonly ColumnSpec[] = [
  {
    name: "ID",
    kind: "text",
    aliases: ASSET_COLUMNS[0].aliases,
    note: "The asset's ID. These flows take the place of its bond terms.",
  },
  ...TIME_COLUMNS,
  {
    name: "Amount",
    kind: "money",
    aliases: ["Total", ...AMOUNTS],
    note: "The contractual flow of the whole holding. An outflow is negative.",
  },
  {
    name: "Currency",
    kind: "text",
    aliases: names("Ccy"),
    note: "The currency that it is paid in, if not the asset's.",
  },
  {
    name: "Basis",
    kind: "choice",
    choices: FLOW_BASES,
    note: "For a highly predictable asset, which set the flow belongs to. Blank means best estimate.",
  },
];

export const STRESS_COLUMNS: readonly ColumnSpec[] = [
  {
    name: "Name",
    kind: "text",
    required: true,
    aliases: names("Stress, Stress name, Scenario"),
    note: "Rows with one name form one stress.",
  },
  {
    name: "Risk",
    kind: "choice",
    required: true,
    choices: ["Interest", "Inflation", "Currency"],
    aliases: names("Risk type, Type"),
    note: "Interest, Inflation or Currency.",
  },
  {
    name: "Term",
    kind: "number",
    aliases: TERMS,
    note: "Where the shock applies, in years. Blank means at every term.",
  },
  {
    name: "Shock",
    kind: "rate",
    required: true,
    range: { largest: 1 },
    aliases: names("Shift, Change"),
    note: "The change in rates, in inflation, or in the value of other currencies, such as -1%.",
  },
];

export const LIMIT_COLUMNS: readonly ColumnSpec[] = [
  {
    name: "Name",
    kind: "text",
    required: true,
    aliases: names("Limit name, Limit"),
    note: "What reports call the limit.",
  },
  { name: "Component", kind: "choice", required: true, choices: ["A", "A+B"], note: "A, or A+B." },
  { name: "Measure", kind: "choice", required: true, choices: MEASURES, note: "What is limited." },
  {
    name: "Column",
    kind: "text",
    aliases: names("Field, Group by"),
    note: "Any column of Assets. Blank means all assets.",
  },
  {
    name: "Equals",
    kind: "text",
    note: "The value, or several with semicolons between. Blank means each value on its own.",
  },
  {
    name: "Min",
    kind: "number",
    perHundred: true,
    aliases: names("Minimum, Least, Lower"),
    note: "The least that the measure may be.",
  },
  {
    name: "Max",
    kind: "number",
    perHundred: true,
    aliases: names("Maximum, Most, Upper"),
    note: "The most that it may be. For a gap with no Min, either way.",
  },
  {
    name: "Term",
    kind: "number",
    aliases: names("Tenor, Horizon"),
    note: "In years: how much outgo liquidity must cover, or which key rate.",
  },
];

export const CURRENCY_COLUMNS: readonly ColumnSpec[] = [
  {
    name: "Currency",
    kind: "text",
    required: true,
    aliases: names("Ccy, Code"),
    note: "A three-letter code, such as USD.",
  },
  {
    name: "Rate",
    kind: "number",
    required: true,
    aliases: names("Spot, Spot rate, FX rate, Exchange rate"),
    note: "What one unit of it is worth in the portfolio's currency.",
  },
];

export const SECTOR_COLUMNS: readonly ColumnSpec[] = [
  {
    name: "Name",
    kind: "text",
    required: true,
    aliases: names("Industry, From"),
    note: "A sector as your holdings name it.",
  },
  {
    name: "Sector",
    kind: "choice",
    required: true,
    choices: SECTORS,
    aliases: names("To"),
    note: "Financial, Non-financial, Government or Cash.",
  },
];

export const COLUMNS_COLUMNS: readonly ColumnSpec[] = [
  { name: "Table", kind: "text", required: true, note: "The table, such as Assets." },
  { name: "Column", kind: "text", required: true, note: "One of its columns, such as Notional." },
  { name: "Header", kind: "text", note: "What that column is headed in your table; (none) if no column is it." },
  {
    name: "Value",
    kind: "text",
    note: "One value for all rows, if your table lacks the column, or for its empty cells.",
  },
];

/** The columns of each table that every analysis shares. Market, the assets on offer, has those of Assets. */
export const LAYOUT = {
  Settings: SETTINGS_COLUMNS,
  Curve: CURVE_COLUMNS,
  Spreads: SPREAD_COLUMNS,
  Liabilities: LIABILITY_COLUMNS,
  Assets: ASSET_COLUMNS,
  Cashflows: CASHFLOW_COLUMNS,
  Stresses: STRESS_COLUMNS,
  Limits: LIMIT_COLUMNS,
  Currencies: CURRENCY_COLUMNS,
  Sectors: SECTOR_COLUMNS,
  Columns: COLUMNS_COLUMNS,
} as const satisfies Partial<Record<TableName, readonly ColumnSpec[]>>;

/** Every table whose columns are known here, and so can be mapped. */
export const TABLE_COLUMNS: Partial<Record<TableName, readonly ColumnSpec[]>> = {
  ...LAYOUT,
  Market: ASSET_COLUMNS,
  Policies: POLICY_COLUMNS,
  Mortality: MORTALITY_COLUMNS,
};
