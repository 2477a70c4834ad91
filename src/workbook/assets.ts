import type { FlowTable } from "../engine/cashflows/flowTable";
import type { Allocation, Asset, Exclusion } from "../engine/matching/portfolio";
import { RULE_SETS, type RuleSetName } from "../engine/matching/rules";
import { readCashflows, type AssetFlows } from "./cashflows";
import { listed, parseCells, zerosAsBlanks } from "./cells/column";
import { A_CURRENCY, parseCurrency } from "./cells/currencies";
import type { ColumnSpec } from "./columnSpec";
import { Exchange } from "./currencies";
import { readBounds, readCurrent } from "./holdings/bounds";
import { isCorporate, readCredits, type Credits } from "./holdings/credit";
import { readFeatures, type Feature, type Features } from "./holdings/features";
import { buildFlows, converted, rateFor, type FlowSource } from "./holdings/flows";
import { nameExclusions, nameLots, rowsBy } from "./holdings/naming";
import { readBondTerms, type Need, type Terms } from "./holdings/terms";
import { readValues } from "./holdings/values";
import { ASSET_COLUMNS } from "./layout";
import { Problems } from "./problems";
import { MOST_ASSETS, type Reading } from "./reading";
import { findTable, type Table } from "./table";

export type AssetTableName = "Assets" | "Market";

/** A table of assets. Asset i is row i of `table`, from which any other column can be read. */
export interface AssetList {
  readonly table: Table;
  readonly assets: readonly Asset[];
  readonly flows: FlowTable;
  /** In each asset's own currency; NaN where none is given. */
  readonly notionals: Float64Array;
  readonly current: Allocation | null;
  /** The portfolio's currency: the setting, or failing that the one that every asset is in, or "". */
  readonly home: string;
}

export interface AssetOptions {
  /** Columns of the caller's own, matched with the rest. One named like a usual column takes its place. */
  readonly extraColumns?: readonly ColumnSpec[];
}

/** A table whose IDs and currencies are known, which is what Cashflows and Currencies are read against. */
interface Opened {
  readonly table: Table;
  readonly ids: readonly string[];
  readonly names: readonly string[];
  readonly currencies: readonly (string | null)[];
}

interface Shared {
  readonly reading: Reading;
  readonly exchange: Exchange;
  readonly cashflows: ReadonlyMap<string, AssetFlows>;
  /** For each listed ID, the size of the holding that its flows are for. */
  readonly holdings: Map<string, { readonly notional: number; readonly value: number }>;
}

/** The columns that say what an asset is. */
interface Described extends Opened, Credits {
  readonly types: readonly string[];
  readonly pairs: readonly string[];
  readonly eligible: readonly (boolean | null)[];
  readonly predictable: readonly (boolean | null)[];
  readonly features: Features;
}

export function assetColumns(extraColumns: readonly ColumnSpec[] = []): ColumnSpec[] {
  return [...ASSET_COLUMNS.filter(({ name }) => !extraColumns.some((extra) => extra.name === name)), ...extraColumns];
}

/** A line with no ID, as cash often is, goes by its name. */
function open({ book, problems }: Reading, name: AssetTableName, options: AssetOptions): Opened | null {
  const table = findTable(book, name, assetColumns(options.extraColumns), problems, {
    needed: name === "Assets",
    mostRows: MOST_ASSETS,
  });
  if (!table || table.size === 0) return null;
  const names = table.text("Name");
  const kinds = table.has("ID") ? [table.text("Sector"), table.text("Type")] : [];
  const ids = table
    .text("ID")
    .map((id, row) => id || names[row] || (kinds.some((kind) => /^cash/i.test(kind[row])) ? "Cash" : ""));
  ids.forEach((id, row) => id === "" && table.missing(row, "ID"));
  return {
    table,
    ids,
    names,
    currencies: parseCells(zerosAsBlanks(table.column("Currency")), parseCurrency, A_CURRENCY),
  };
}

function describe(opened: Opened, { reading, cashflows }: Shared): Described {
  const { table, ids, names } = opened;
  const [types, pairs] = [table.text("Type"), table.text("Pair")];
  const [eligible, predictable] = [table.flags("Eligible"), table.flags("Highly predictable")];
  // Listed flows stand for a floating leg that its pair cancels, and for a call that makes flows highly predictable.
  const features = readFeatures(table, types, names, eligible).map((feature, row) => {
    const excused = (feature === "floating" && pairs[row] !== "") || (feature === "callable" && predictable[row]);
    return excused && cashflows.has(ids[row]) ? null : feature;
  });
  return {
    ...opened,
    ...readCredits(table, reading, ids, types, features),
    types,
    pairs,
    eligible,
    predictable,
    features,
  };
}

const WITHOUT_TERMS: readonly (Feature | null)[] = ["floating", "perpetual", "equity", "property"];

function needOf(rows: Described, row: number, { cashflows }: Shared): Need {
  if (rows.sectors[row] === "Cash" || WITHOUT_TERMS.includes(rows.features[row])) return "none";
  const excused = rows.features[row] !== null || rows.eligible[row] === false || rows.defaulted[row];
  return excused || cashflows.has(rows.ids[row]) ? "optional" : "flows";
}

function exclusionOf(rows: Described, terms: Terms, row: number, { reading, cashflows }: Shared): Exclusion | null {
  const flows = cashflows.get(rows.ids[row]);
  const maturity = flows ? NaN : terms.maturities[row];
  if (rows.sectors[row] === "Cash") return rows.eligible[row] === false ? "marked ineligible" : null;
  if (maturity <= (reading.valuationDate ?? -Infinity) || (flows?.past && flows.times.length === 0)) return "matured";
  if (rows.features[row]) return rows.features[row];
  if (maturity === Infinity) return "perpetual";
  if (rows.defaulted[row]) return "defaulted";
  if (rows.eligible[row] === false) return "marked ineligible";
  if (flows ? flows.times.length === 0 : terms.notionals[row] === 0) return "no cash flows";
  if (rows.predictable[row] && !RULE_SETS[reading.settings.text<RuleSetName>("Rules")].highlyPredictable)
    return "highly predictable";
  return isCorporate(rows.sectors[row]) && !rows.ratings[row] ? "unrated" : null;
}

/** Listed flows are for the whole holding of an ID. Its lots share them by notional, or failing that by value. */
function sharesOf(
  table: Table,
  lots: ReadonlyMap<string, readonly number[]>,
  terms: Terms,
  values: Float64Array,
  shared: Shared,
): Float64Array {
  const shares = new Float64Array(table.size).fill(1);
  for (const id of shared.cashflows.keys()) {
    const rows = lots.get(id);
    if (!rows) continue;
    const sum = (amounts: Float64Array): number => rows.reduce((total, row) => total + amounts[row], 0);
    const own = { notional: sum(terms.notionals), value: sum(values) };
    const whole = shared.holdings.get(id) ?? own;
    shared.holdings.set(id, whole);
    if (rows.length === 1 && whole === own) continue;
    const byNotional = rows.every((row) => terms.notionals[row] > 0) && whole.notional > 0;
    for (const row of rows) {
      shares[row] = byNotional ? terms.notionals[row] / whole.notional : values[row] / whole.value;
      if (!(shares[row] >= 0 && shares[row] < Infinity) && !table.isFaulty(row)) {
        table.error(
          row,
          "ID",
          `The flows listed for ${id} cannot be shared among its lots. Give each a Notional, or an ID of its own.`,
        );
      }
    }
    table.note(
      null,
      "ID",
      "Flows on Cashflows are for the whole holding of an ID, and its lots share them by notional or else by value.",
    );
  }
  return shares;
}

function predictableFlows(
  table: Table,
  row: number,
  flows: AssetFlows | undefined,
  source: FlowSource,
  exchange: Exchange,
): Asset["highlyPredictable"] {
  if (!flows?.worst || !flows.latest || source.kind !== "listed") {
    table.error(
      row,
      "Highly predictable",
      "A highly predictable asset needs three sets of flows on Cashflows. Add them, with Basis blank, worst and latest.",
    );
    return null;
  }
  const rate = (code: string): number => rateFor(table, exchange, row, code);
  return {
    worst: converted(flows.worst, source.share, source.currency, rate),
    latest: converted(flows.latest, source.share, source.currency, rate),
  };
}

function doubtSources(
  rows: Described,
  assets: readonly Asset[],
  sources: readonly FlowSource[],
  { cashflows }: Shared,
): void {
  const warn = (test: (asset: Asset, row: number) => boolean, column: string, fault: string, cure: string): void => {
    const found = [...assets.keys()].filter((row) => test(assets[row], row));
    if (found.length > 0)
      rows.table.warn(found[0], column, `${fault}: ${listed(found.map((row) => assets[row].id))}. ${cure}`);
  };
  const isLinked = (asset: Asset, row: number): boolean =>
    asset.linked || /index.?linked|inflation|linker/i.test(rows.types[row]);
  warn(
    (asset, row) => sources[row].kind === "bond" && !asset.exclusion && isLinked(asset, row),
    "Linked",
    "These linked bonds have only bond terms, so their flows have no inflation in them",
    "List their nominal best-estimate flows on Cashflows, and put yes in a Linked column.",
  );
  if (cashflows.size === 0) return;
  warn(
    ({ id }, row) => !rows.predictable[row] && Boolean(cashflows.get(id)?.worst ?? cashflows.get(id)?.latest),
    "ID",
    "These assets have worst or latest flows, which are not used",
    'Put yes in a "Highly predictable" column if they are so.',
  );
  warn(
    ({ id, sector }) => sector === "Cash" && cashflows.has(id),
    "Sector",
    "Cash is paid at once, so its listed flows are not used",
    "Give a term deposit its bank's sector.",
  );
}

function readList(opened: Opened, shared: Shared): AssetList | null {
  const { reading, exchange, cashflows } = shared;
  const { table, ids } = opened;
  const rows = describe(opened, shared);
  const currencies = opened.currencies.map((code) => exchange.foreign(code ?? ""));
  const terms = readBondTerms(
    table,
    reading,
    ids.map((_, row) => needOf(rows, row, shared)),
    rows.types,
  );
  const exclusions = ids.map((_, row) => exclusionOf(rows, terms, row, shared));
  const values = readValues(table, reading, {
    ...terms,
    ids,
    isCash: (row) => rows.sectors[row] === "Cash",
    isGilt: (row) =>
      rows.sectors[row] === "Government" &&
      rows.countries[row] === "GB" &&
      (currencies[row] || exchange.home || "GBP") === "GBP",
    mayBeWorthless: (row) => exclusions[row] === "matured" || exclusions[row] === "no cash flows",
    rate: (row) => rateFor(table, exchange, row, currencies[row]),
  });
  const lots = rowsBy(ids.map((id) => id || null));
  const shares = sharesOf(table, lots, terms, values, shared);
  const sources = ids.map((id, row): FlowSource => {
    const [flows, bond, currency] = [cashflows.get(id), terms.bonds[row], currencies[row]];
    if (rows.sectors[row] === "Cash") return { kind: "cash", value: values[row], currency };
    return flows
      ? { kind: "listed", flows, share: shares[row], currency }
      : bond
        ? { kind: "bond", bond, currency }
        : { kind: "none", currency };
  });
  const [issuers, additions] = [table.text("Issuer"), table.rates("FS addition", { min: 0 })];
  const [linked, whole, { minA, maxA }] = [table.flags("Linked"), table.flags("Whole"), readBounds(table)];
  const assets = ids.map((id, row): Asset => ({
    id,
    name: opened.names[row],
    issuer: issuers[row],
    type: rows.types[row],
    sector: rows.sectors[row] ?? "Cash",
    rating: rows.ratings[row],
    country: rows.countries[row],
    currency: currencies[row],
    marketValue: values[row],
    linked: linked[row] ?? false,
    exclusion: exclusions[row],
    fsAddition: additions[row] || 0,
    pair: rows.pairs[row],
    whole: whole[row] ?? false,
    minA: minA[row],
    maxA: maxA[row],
    highlyPredictable:
      rows.predictable[row] && !exclusions[row]
        ? predictableFlows(table, row, cashflows.get(id), sources[row], exchange)
        : null,
  }));
  nameExclusions(table, assets);
  nameLots(table, lots, terms, values);
  doubtSources(rows, assets, sources, shared);
  const flows = buildFlows(table, sources, exchange, reading.valuationDate ?? 0);
  return (
    flows && { table, assets, flows, notionals: terms.notionals, current: readCurrent(table), home: exchange.home }
  );
}

/** With no setting, the currency that every asset is in. */
function homeCurrency({ currency }: Reading, tables: readonly (Opened | null)[]): string {
  if (currency) return currency;
  const codes = new Set(tables.flatMap((opened) => opened?.currencies ?? []));
  return (codes.size === 1 && [...codes][0]) || "";
}

/**
 * Tables of assets that share Cashflows and Currencies. A list is null where its table cannot be read at all;
 * otherwise it is given even after errors, with NaN in the faulty rows, so that further checks can be made.
 */
export function readAssetLists(
  reading: Reading,
  names: readonly AssetTableName[],
  options: AssetOptions = {},
): (AssetList | null)[] {
  const tables = names.map((name) => open(reading, name, options));
  // Flows for the table that is not being read are no mistake.
  const unread = (["Assets", "Market"] as const).filter(
    (name) => !names.includes(name) && reading.book.tables.Cashflows,
  );
  const quiet = { ...reading, problems: new Problems() };
  const ids = [...tables, ...unread.map((name) => open(quiet, name, options))].flatMap((opened) => opened?.ids ?? []);
  const shared: Shared = {
    reading,
    exchange: new Exchange(reading, homeCurrency(reading, tables)),
    cashflows: tables.some((opened) => opened) ? readCashflows(reading, ids) : new Map(),
    holdings: new Map(),
  };
  return tables.map((opened) => opened && readList(opened, shared));
}

/** One table of assets with their flows, or null after an error or for a Market table with no rows. */
export function readAssets(
  reading: Reading,
  name: AssetTableName = "Assets",
  options: AssetOptions = {},
): AssetList | null {
  const [list] = readAssetLists(reading, [name], options);
  return reading.problems.errorCount === 0 ? list : null;
}
