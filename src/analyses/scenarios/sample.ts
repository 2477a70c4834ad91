import type { Column, Value } from "../../report/report";
import type { Sheet } from "../../report/sheet";
import { inputSheet, withSheets } from "../../samples/book";
import { sampleSheets } from "../../samples/portfolio";
import { shockedSheet } from "../capital/sample";
import { marketSheet } from "../restore/sample";

const SHIFTS = ["Rates", "Rates 1", "Rates 30", "Spreads", "Spreads BBB", "Spreads Financial", "FS"];

const COLUMNS: readonly Column[] = [
  { name: "Name", format: "text" },
  ...SHIFTS.map((name): Column => ({ name, format: "percent" })),
  { name: "Downgrade", format: "integer" },
  ...["Downgrade share", "Default BBB", "Recovery"].map((name): Column => ({ name, format: "percent" })),
  { name: "Liabilities", format: "text" },
];

const SCENARIOS: readonly Readonly<Record<string, Value>>[] = [
  { Name: "Rates up", Rates: 0.01 },
  { Name: "Rates down", Rates: -0.01 },
  { Name: "Steeper", "Rates 1": -0.005, "Rates 30": 0.005 },
  { Name: "Spreads widen", Spreads: 0.005, "Spreads BBB": 0.005 },
  { Name: "Bank crisis", "Spreads Financial": 0.02 },
  { Name: "A fifth downgraded", Downgrade: 3, "Downgrade share": 0.2 },
  { Name: "BBB defaults", "Default BBB": 0.1, Recovery: 0.4 },
  { Name: "Higher FS", FS: 0.001 },
  { Name: "Longer lives", Liabilities: "Longevity" },
  {
    Name: "Depression",
    Rates: -0.015,
    Spreads: 0.03,
    Downgrade: 2,
    "Default BBB": 0.8,
    Recovery: 0.2,
    Liabilities: "Longevity",
  },
];

export function scenarioSample(): Sheet[] {
  const rows = SCENARIOS.map((scenario) => COLUMNS.map(({ name }) => scenario[name] ?? null));
  return withSheets(
    sampleSheets({ Haircut: "1%", "Dealing cost": "10bp" }),
    inputSheet("Scenarios", COLUMNS, rows),
    shockedSheet(),
    marketSheet(),
  );
}
