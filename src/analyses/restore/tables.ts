import { isReadyCash } from "../../engine/actions/deals";
import type { Appraisal } from "../../engine/actions/newAssets";
import type { Plan } from "../../engine/actions/plan";
import type { Finding } from "../../engine/matching/assessment";
import type { Column, TableBlock, Value } from "../../report/report";
import { inUnit, standingChecks, thresholdInWords } from "../check/findings";
import { exactFormat } from "./amounts";
import { isInNotional, sourceOf } from "./readDealings";
import type { Study } from "./study";

const text = (name: string): Column => ({ name, format: "text" });
const money = (name: string): Column => ({ name, format: "money" });

/** A table cut down to some of its columns and its first rows. */
export function excerpt(table: TableBlock, names: readonly string[], rows: number): TableBlock {
  const kept = names.map((name) => table.columns.findIndex((column) => column.name === name));
  return {
    ...table,
    columns: kept.map((k) => table.columns[k]),
    rows: table.rows.slice(0, rows).map((row) => kept.map((k) => row[k])),
  };
}

/** Each trade, with what its row of Assets should say afterwards. The last row is the cash to hold, if there is any. */
export function tradeTable(study: Study, { trades, cashHeld }: Pick<Plan, "trades" | "cashHeld">): TableBlock {
  const { inputs, portfolio, actions, action } = study;
  const format = exactFormat(study);
  const rows = trades.map(({ asset, side, amount, fraction, marketValue, cost }): Value[] => {
    const { id, name, marketValue: listed } = portfolio.assets[asset];
    const { table, row } = sourceOf(inputs, asset);
    const inNotional = isInNotional(inputs, asset);
    const notional = inputs.notionals[asset];
    return [
      action === "extract"
        ? "Take out"
        : side === "buy"
          ? "Buy"
          : isReadyCash(portfolio.assets[asset])
            ? "Spend"
            : "Sell",
      id,
      amount,
      inNotional ? "notional" : "market value",
      marketValue,
      cost,
      inNotional ? Math.sign(notional) * (side === "buy" ? amount : Math.abs(notional) - amount) : null,
      (side === "buy" ? fraction : 1 - fraction) * listed,
      name || null,
      `${table.sheet}!${table.address(row, "ID")}`,
    ];
  });
  const { id, name } = portfolio.assets[actions.cashAsset];
  if (cashHeld > 0) rows.push(["Hold", id, cashHeld, "market value", cashHeld, 0, null, cashHeld, name, null]);
  const columns = [
    text("Trade"),
    text("ID"),
    { name: "Amount", format },
    text("Unit"),
    money("Market value"),
    money("Cost"),
    { name: "Notional after", format },
    { name: "Market value after", format },
    text("Name"),
    text("From"),
  ];
  return { kind: "table", title: "Trade list", columns, rows };
}

interface Compared {
  readonly before?: Finding;
  readonly after?: Finding;
  readonly condition: Finding;
}

/** The matching tests, and every other condition that fails beforehand or, with `all`, is in force. */
function compared({ before, restored }: Study, all: boolean): Compared[] {
  const byName = (findings: readonly Finding[] = []): Map<string, Finding> =>
    new Map(findings.map((finding) => [finding.name, finding]));
  const [then, now] = [byName(before.shown?.assessment.findings), byName(restored?.assessment.findings)];
  const tests = new Set(standingChecks(before.portfolio, null).map(({ name }) => name));
  return [...new Map([...now, ...then]).values()]
    .map((condition) => ({ condition, before: then.get(condition.name), after: now.get(condition.name) }))
    .filter(({ condition: { name, pass, assets } }) => tests.has(name) || !pass || (all && !assets));
}

/** The figures as words, each in its own unit, for the pane and the terminal. */
export function comparisonInWords(study: Study): TableBlock {
  const shown = (finding?: Finding): string =>
    finding ? `${inUnit(finding.value, finding.unit)} ${finding.pass ? "PASS" : "FAIL"}` : "n/a";
  return {
    kind: "table",
    title: "Tests before and after",
    columns: ["Condition", "Before", "After"].map(text),
    rows: compared(study, false).map(({ condition, before, after }) => [
      `${condition.name}, ${thresholdInWords(condition)}`,
      shown(before),
      shown(after),
    ]),
  };
}

/** Every condition, with numbers as numbers. */
export function comparisonTable(study: Study): TableBlock {
  const number = (name: string): Column => ({ name, format: "number" });
  const check = (name: string): Column => ({ name, format: "check" });
  return {
    kind: "table",
    title: "Tests and limits before and after",
    columns: [
      text("Condition"),
      number("Before"),
      check("Result before"),
      number("After"),
      check("Result after"),
      text("Must be"),
      number("Threshold"),
      text("Unit"),
    ],
    rows: compared(study, true).map(({ condition: { name, side, threshold, unit }, before, after }) => {
      const scale = unit === "percent" ? 100 : 1;
      const figures = [before, after].flatMap((finding) => [(finding?.value ?? NaN) * scale, finding?.pass ?? NaN]);
      return [
        name,
        ...figures,
        `at ${side}`,
        threshold * scale,
        { percent: "%", money: "money", number: null, count: "assets" }[unit],
      ];
    }),
  };
}

/** The most worth paying as a market value, where there is one. */
export const worthPaying = ({ worth }: Appraisal): number | null => (typeof worth === "number" ? worth : null);

export function appraisalTable({ appraisals, portfolio, inputs }: Study): TableBlock {
  const rows = appraisals.map((appraisal, k): Value[] => {
    const { assets, amount, marketValue, gain, saving, used, worth } = appraisal;
    const { id, name, currency } = portfolio.assets[assets[0]];
    const most = worthPaying(appraisal) ?? NaN;
    const quoted = assets.length === 1 && currency === "" && isInNotional(inputs, assets[0]);
    const prices = [marketValue, most].map((value) => (quoted ? (100 * value) / amount : null));
    const others = assets.slice(1).map((i) => `with ${portfolio.assets[i].id}`);
    const remarks = [...others, ...(typeof worth === "string" ? [worth] : [])].join(", ");
    const figures = [gain ?? NaN, saving ?? NaN, used ?? NaN, marketValue, most, most / marketValue - 1];
    return [k + 1, id, ...figures, ...prices, name || null, remarks || null];
  });
  const columns: Column[] = [
    { name: "Rank", format: "integer" },
    text("ID"),
    { name: "Adds", format: "bp" },
    money("Fall in best estimate"),
    { name: "Share in A and B", format: "percent" },
    money("Market value"),
    money("Most worth paying"),
    { name: "Margin", format: "percent" },
    { name: "Dirty price", format: "number" },
    { name: "Highest dirty price", format: "number" },
    text("Name"),
    text("Remarks"),
  ];
  return { kind: "table", title: "New assets", columns, rows };
}
