import type { Fault } from "../../engine/eligibility/assetFaults";
import { MORTALITY_TEST } from "../../engine/eligibility/mortalityTest";
import type { ChartBlock, Column, Figure, TableBlock } from "../../report/report";
import { riseOf, type ContractStudy } from "./contractEvidence";
import type { Eligibility, Outcome } from "./run";

const text = (name: string): Column => ({ name, format: "text" });
const money = (name: string): Column => ({ name, format: "money" });

export const RESULT_COLUMN: Column = { name: "Result", format: "check" };
export const resultCell = ({ result }: Outcome): boolean | string =>
  result === "needs your statement" ? result : result === "pass";

export interface Culprit extends Omit<Fault, "index"> {
  readonly id: string;
  /** An asset's market value, or a contract's best estimate. */
  readonly value: number;
}

export function assetsAtFault({ portfolio, assets }: Eligibility): Culprit[] {
  return assets.faults.map(({ index, ...fault }) => ({
    id: portfolio.assets[index].id,
    ...fault,
    value: portfolio.assets[index].marketValue,
  }));
}

export function contractsAtFault({ contracts }: Eligibility): Culprit[] {
  return (
    contracts?.faults.map(({ index, ...fault }) => ({
      id: contracts.ids[index],
      ...fault,
      value: contracts.mortality.base[index],
    })) ?? []
  );
}

/** The `most` largest. */
export function culpritsTable(what: "Assets" | "Contracts", culprits: readonly Culprit[], most: number): TableBlock {
  const largest = culprits.toSorted((x, y) => y.value - x.value).slice(0, most);
  return {
    kind: "table",
    title: `${what} at fault${largest.length < culprits.length ? `: the largest ${most} of ${culprits.length}` : ""}`,
    columns: [
      text("ID"),
      money(what === "Assets" ? "Market value" : "Best estimate"),
      text("Condition"),
      text("Fault"),
    ],
    rows: largest.map(({ id, condition, reason, value }) => [id, value, condition, reason]),
  };
}

export function mortalityFigures({ mortality }: ContractStudy): Figure[] {
  return [
    { label: "Best estimate of the contracts", value: mortality.bel, format: "money" },
    ...MORTALITY_TEST.shocks.map(({ name }, k): Figure => ({
      label: name,
      value: mortality.rises[k],
      format: "money",
      note: "The rise of the contracts that rise",
    })),
    { label: "Worse rise over the best estimate", value: mortality.value, format: "percent", note: "At most 5%" },
  ];
}

/** The `most` contracts that rise most, and then those that do not rise, in their own order. */
export function mortalityTable(contracts: ContractStudy | null, most: number): TableBlock {
  const columns = [
    text("ID"),
    money("Best estimate"),
    ...MORTALITY_TEST.shocks.map(({ name }) => money(name)),
    money("Rise counted"),
  ];
  if (!contracts) return { kind: "table", title: "Contracts", columns, rows: [] };
  const { ids, mortality } = contracts;
  const order = [...ids.keys()].sort((x, y) => riseOf(mortality, y) - riseOf(mortality, x)).slice(0, most);
  return {
    kind: "table",
    title: order.length < ids.length ? `The first ${most} of ${ids.length} contracts, by their rise` : "Contracts",
    columns,
    rows: order.map((i) => [
      ids[i],
      mortality.base[i],
      ...mortality.shocked.map((values) => values[i]),
      riseOf(mortality, i),
    ]),
  };
}

export function mismatchChart({ assets: { mismatch } }: Eligibility): ChartBlock {
  const years = mismatch.years.slice(
    0,
    mismatch.years.findLastIndex(({ liabilities }) => liabilities > 1e-6 * mismatch.bel) + 1,
  );
  return {
    kind: "chart",
    type: "combo",
    title: "Discounted flows",
    axis: { name: "Year", format: "integer" },
    categories: years.map(({ year }) => year),
    format: "money",
    series: [
      { name: "Assets, de-risked", mark: "column", values: years.map(({ assets }) => assets) },
      { name: "Shortfall", mark: "column", values: years.map(({ shortfall }) => shortfall) },
      { name: "Liabilities", mark: "line", values: years.map(({ liabilities }) => liabilities) },
    ],
  };
}
