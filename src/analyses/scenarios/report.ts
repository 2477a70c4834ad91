import type { ScenarioResult, ScenarioStatus, Standing } from "../../engine/scenarios/result";
import type { Block, ChartBlock, Column, Figure, Report, TableBlock, Value } from "../../report/report";
import type { Sheet } from "../../report/sheet";
import { SheetBuilder } from "../../report/sheetBuilder";
import type { Batch } from "./scheduler";

const OUTCOMES: Readonly<Record<ScenarioStatus, string>> = {
  passes: "Passes unchanged",
  reallocated: "Passes after reallocation",
  restored: "Restored by actions",
  fails: "Nothing passes",
  undecided: "Undecided in the time limit",
  error: "Could not be worked out",
};

/** The pane, the terminal and the charts show this many; the sheet and the JSON have all. */
const MOST_SHOWN = 25;

type Field = readonly [Column, (result: ScenarioResult) => Value];

function testFields(prefix: string, pick: (result: ScenarioResult) => Standing | null): Field[] {
  const field = (name: string, format: Column["format"], read: (standing: Standing) => Value): Field => [
    { name: `${prefix} ${name}`, format },
    (result): Value => {
      const standing = pick(result);
      return standing && read(standing);
    },
  ];
  return [
    field("MA", "bp", ({ ma }) => ma),
    field("best estimate with MA", "money", ({ belWithMa }) => belWithMa),
    field("Test 1", "percent", ({ test1 }) => test1),
    field("Test 2 interest", "percent", ({ test2 }) => test2.interest),
    field("Test 2 inflation", "percent", ({ test2 }) => test2.inflation),
    field("Test 2 currency", "percent", ({ test2 }) => test2.currency),
    field("Test 3", "percent", ({ test3 }) => test3),
  ];
}

const NAME: Field = [{ name: "Scenario", format: "text" }, ({ name }): Value => name];
const OUTCOME: Field = [{ name: "Outcome", format: "text" }, ({ status }): Value => OUTCOMES[status]];
const BEL: Field = [{ name: "Best estimate", format: "money" }, ({ bel }): Value => bel];
const CASH: Field = [{ name: "Cash needed", format: "money" }, ({ cash }): Value => cash];
const TRADES: Field = [{ name: "Trades", format: "integer" }, ({ tradeCount }): Value => tradeCount];
const FAILING: Field = [
  { name: "Unchanged fails on", format: "text" },
  ({ unchanged }): Value => unchanged?.failing.join(", ") || null,
];
const UNCHANGED = testFields("Unchanged", ({ unchanged }) => unchanged);
const BEST = testFields("Best", ({ best }) => best);

const EVERY_FIELD: readonly Field[] = [
  NAME,
  OUTCOME,
  [{ name: "Assets", format: "money" }, ({ marketValue }): Value => marketValue],
  BEL,
  ...UNCHANGED,
  FAILING,
  ...BEST,
  CASH,
  TRADES,
  [{ name: "Cost of trades", format: "money" }, ({ cost }): Value => cost],
  [{ name: "Note", format: "text" }, ({ message }): Value => message],
];

const UNCHANGED_TESTS: readonly Field[] = [
  [{ name: "Test 1", format: "percent" }, UNCHANGED[2][1]],
  [
    { name: "Worst Test 2", format: "percent" },
    ({ unchanged }): Value => unchanged && Math.max(...Object.values(unchanged.test2)),
  ],
  [{ name: "Test 3", format: "percent" }, UNCHANGED[6][1]],
];

function tableOf(title: string, fields: readonly Field[], results: readonly ScenarioResult[]): TableBlock {
  const rows = results.map((result) => fields.map(([, read]) => read(result)));
  return { kind: "table", title, columns: fields.map(([column]) => column), rows };
}

function chartOf(title: string, fields: readonly Field[], results: readonly ScenarioResult[]): ChartBlock {
  return {
    kind: "chart",
    type: "combo",
    title,
    axis: NAME[0],
    categories: results.map(({ name }) => name),
    format: fields[0][0].format,
    series: fields.map(([{ name }, read]) => ({
      name,
      mark: "column",
      values: results.map(read) as (number | null)[],
    })),
  };
}

/** All of a short list, in order. Of a long one, those that end worst, need most cash, then have the lowest MA. */
function mostSevere(results: readonly ScenarioResult[]): readonly ScenarioResult[] {
  if (results.length <= MOST_SHOWN) return results;
  const rank = ({ status }: ScenarioResult): number => Object.keys(OUTCOMES).indexOf(status);
  return results
    .toSorted((x, y) => rank(y) - rank(x) || (y.cash ?? 0) - (x.cash ?? 0) || (x.best?.ma ?? 0) - (y.best?.ma ?? 0))
    .slice(0, MOST_SHOWN);
}

function verdictOf({ results, wanted }: Batch): string {
  const tally = Object.entries(OUTCOMES).flatMap(([status, words]) => {
    const count = results.filter((result) => result.status === status).length;
    return count > 0 ? [`${words.toLowerCase()} in ${count}`] : [];
  });
  const scenarios = `${wanted} scenario${wanted === 1 ? "" : "s"}`;
  const extent = results.length < wanted ? `Incomplete: only ${results.length} of ${scenarios} finished` : scenarios;
  return tally.length > 0 ? `${extent}: ${tally.join(", ")}.` : `${extent}.`;
}

function headlineOf({ base, results }: Batch): Figure[] {
  const solved = results.flatMap(({ name, best, cash }) => (best ? [{ name, ma: best.ma, cash: cash ?? 0 }] : []));
  const [lowest] = solved.toSorted((x, y) => x.ma - y.ma);
  const [dearest] = solved.toSorted((x, y) => y.cash - x.cash);
  return [
    { label: "Lowest MA", value: lowest?.ma ?? null, format: "bp", note: lowest?.name },
    { label: "Base MA", value: base.best?.ma ?? null, format: "bp" },
    {
      label: "Most cash needed",
      value: dearest?.cash ?? null,
      format: "money",
      note: dearest?.cash ? dearest.name : undefined,
    },
    { label: "Scenarios with no passing allocation", value: results.length - solved.length, format: "integer" },
  ];
}

function sheetsOf(batch: Batch, charts: readonly ChartBlock[]): Sheet[] {
  const all = [batch.base, ...batch.results];
  const { columns, rows } = tableOf("", EVERY_FIELD, all);
  const results = new SheetBuilder("Scenario results").line("Scenario results", "title");
  results
    .line(verdictOf(batch), batch.results.length < batch.wanted ? "warning" : "note")
    .line(batch.held)
    .gap();
  results.table("Scenario results", columns, rows, true);
  const pictures = new SheetBuilder("Scenario charts").line("Scenario charts", "title").gap();
  for (const chart of charts) pictures.chart(chart);
  const trades = new SheetBuilder("Scenario trades").line("Trades needed in each scenario", "title").gap();
  trades.table(
    "Scenario trades",
    [
      NAME[0],
      { name: "Trade", format: "text" },
      { name: "ID", format: "text" },
      { name: "Market value", format: "money" },
    ],
    all.flatMap(({ name, trades: list }) => list.map(({ id, side, marketValue }) => [name, side, id, marketValue])),
    true,
  );
  return [results.build(), pictures.build(), trades.build()];
}

export function scenarioReport(batch: Batch, sheets: boolean): Report {
  const { base, results, wanted, problems, held } = batch;
  const shown = [base, ...mostSevere(results)];
  const charts = [chartOf("MA by scenario", [UNCHANGED[0], BEST[0]], shown)];
  if (shown.some(({ cash }) => cash)) charts.push(chartOf("Cash needed by scenario", [CASH], shown));
  const cut =
    results.length > MOST_SHOWN ? ` These are the ${MOST_SHOWN} most severe; the sheets and the JSON have all.` : "";
  const blocks: Block[] = [
    { kind: "text", text: `${held} The tests below are those of the unchanged allocation.${cut}` },
    tableOf("Scenarios", [NAME, OUTCOME, BEL, UNCHANGED[0], ...UNCHANGED_TESTS, BEST[0], CASH, TRADES, FAILING], shown),
    ...shown.flatMap(({ name, message }): Block[] =>
      message ? [{ kind: "text", text: `${name}: ${message}`, tone: "warning" }] : [],
    ),
    ...charts,
  ];
  const complete = results.length === wanted;
  return {
    title: "Scenarios",
    passed: complete && results.every(({ best }) => best !== null),
    verdict: verdictOf(batch),
    headline: headlineOf(batch),
    sections: [{ title: "Scenarios", blocks }],
    sheets: sheets ? sheetsOf(batch, charts) : [],
    json: { status: complete ? "complete" : "incomplete", wanted, base, scenarios: results },
    problems,
  };
}
