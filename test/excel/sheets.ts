import type { Column, Value } from "../../src/report/report";
import type { Sheet } from "../../src/report/sheet";
import { SheetBuilder } from "../../src/report/sheetBuilder";

export const columns = (formats: Record<string, Column["format"]>): Column[] =>
  Object.entries(formats).map(([name, format]) => ({ name, format }));

export function allocation(
  rows: Value[][],
  { lines = 0, headers = columns({ ID: "text", A: "percent" }) } = {},
): Sheet {
  const builder = new SheetBuilder("Allocation").line("Allocation", "title");
  for (let k = 0; k < lines; k++) builder.line(`Remark ${k}`);
  builder.gap().table("Allocation", headers, rows, true);
  return builder.build();
}

export function summary(ma: number, years = 3): Sheet {
  const builder = new SheetBuilder("Summary").line("Summary", "title").gap();
  builder.figures([{ label: "MA", value: ma, format: "bp" }]);
  const categories = Array.from({ length: years }, (_, k) => k + 1);
  const series = [{ name: "Assets", mark: "column" as const, values: categories.map((year) => year * ma) }];
  const axis = { name: "Year", format: "integer" as const };
  builder.chart({ kind: "chart", type: "combo", title: "Flows", axis, categories, format: "money", series });
  builder.table("Checks", columns({ Test: "text", Passes: "check" }), [["Test 1", true]]);
  return builder.build();
}

export function runs(result: string): Sheet {
  const builder = new SheetBuilder("Runs", "log").line("Runs", "title").gap();
  builder.table("Runs", columns({ Fingerprint: "text", Result: "text" }), [["3E10", result]]);
  return builder.build();
}

export const firstRun = () => [
  summary(0.01),
  allocation([
    ["X1", 1],
    ["X2", 0.5],
    ["X3", 0],
  ]),
  runs("first"),
];

/** Its checks are lower down the Summary, and its Allocation is shorter. */
export const secondRun = () => [
  summary(0.02, 5),
  allocation([
    ["X1", 0.25],
    ["X2", 1],
  ]),
  runs("second"),
];
