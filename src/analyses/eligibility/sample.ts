import type { ConditionName } from "../../engine/eligibility/conditions";
import type { Column, Value } from "../../report/report";
import type { Sheet } from "../../report/sheet";
import { bookOfSheets, inputSheet } from "../../samples/book";
import { BOND_COLUMNS, bondRow, settingsSheet } from "../../samples/generator";
import { curveSheet, spreadsSheet } from "../../samples/market";
import { sampleFund } from "../../samples/portfolio";
import { projectBook } from "../project/run";
import { pensionSheets } from "../project/sample";
import { flowsTable } from "../project/tables";

const text = (name: string): Column => ({ name, format: "text" });

/** Large enough for the sample's bonds to be about the right size for these pensions. */
const USUAL_PENSION = 200_000;

const STATEMENTS: readonly (readonly [ConditionName, string | null, string | null])[] = [
  ["No future premiums", "yes", "All were bought with a single premium"],
  ["No policyholder options", "yes", "Policy conditions, section 4"],
  ["Surrender values", "yes", "None can be surrendered"],
  ["Permitted risks", "yes", "Risk register"],
  ["No split contracts", "yes", null],
  ...(
    [
      "Assigned for life",
      "Managed apart",
      "No other losses",
      "No other measure",
      "No opting out",
      "No uncured breach",
      "Prudent person",
      "Attestation",
      "Approval",
    ] as const
  ).map((name) => [name, null, null] as const),
];

/** A firm that has yet to apply: its policies, their projection, and holdings of which a few are at fault. */
export function eligibilitySample(): Sheet[] {
  const inputs = [settingsSheet({ Rules: "UK" }), ...pensionSheets({ amount: USUAL_PENSION })];
  const { columns, rows } = flowsTable(projectBook(bookOfSheets(inputs)));
  const { bonds, matched } = sampleFund();
  const spare = bonds.filter((bond) => !matched.has(bond) && bond.sector !== "Government");
  const faulty = new Map([
    [spare[3], "Floating"],
    [spare[9], "Callable"],
    [spare[14], "Callable"],
  ]);
  const assets: Value[][] = [
    ...bonds.map((bond) => [...bondRow(bond), faulty.get(bond) ?? "Bond"]),
    ["SHARES", "Caldmere Foods shares", null, "Non-financial", null, "GB", null, null, null, null, 9_000_000, "Equity"],
    ["CASH", "Cash at bank", null, "Cash", null, null, null, null, null, null, 12_000_000, "Cash"],
  ];
  return [
    ...inputs,
    inputSheet("Assets", [...BOND_COLUMNS, text("Type")], assets),
    inputSheet("Liabilities", columns, rows),
    inputSheet("Statements", ["Condition", "Met", "Evidence"].map(text), STATEMENTS),
    curveSheet(),
    spreadsSheet(),
  ];
}
