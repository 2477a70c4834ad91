import { ratingName } from "../../engine/market/rating";
import type { Column, Value } from "../../report/report";
import type { Sheet } from "../../report/sheet";
import { madeUpBond, madeUpIssuers, seededRandom, type MadeUpBond } from "../../samples/bonds";
import { inputSheet, withSheets } from "../../samples/book";
import { BOND_COLUMNS } from "../../samples/generator";
import { SAMPLE_ASSET_COLUMNS, sampleAssetRows, sampleFund, sampleSheets } from "../../samples/portfolio";
import { DEALING_COLUMNS } from "./dealingColumns";

/** The failing book has no corporate bond that matures sooner than this. */
const FIRST_YEARS = 4;
const OFFERED_YEARS = [1, 1, 2, 2, 3, 3, 4, 4, 5, 7, 10, 12, 15, 20, 25, 30];
const ON_OFFER = 40_000_000;

const MARKET_COLUMNS: readonly Column[] = [
  ...BOND_COLUMNS,
  { name: "Type", format: "text" },
  { name: "Dealing cost", format: "percent" },
  { name: "Least amount", format: "money" },
  { name: "Most amount", format: "money" },
  { name: "Lot size", format: "money" },
  { name: "Issuer cap", format: "money" },
  { name: "Type cap", format: "money" },
];

const SALE_COLUMNS: readonly Column[] = [
  { name: "May sell", format: "text" },
  { name: "Haircut", format: "percent" },
  { name: "Dealing cost", format: "percent" },
];

function marketRow(bond: MadeUpBond, k: number): Value[] {
  const { name, issuer, sector, rating, coupon, frequency, maturity, price } = bond;
  const id = `M${String(k + 1).padStart(2, "0")}`;
  const terms = [ON_OFFER, coupon, frequency, maturity, Math.round(ON_OFFER * price)];
  const dealing =
    sector === "Government"
      ? ["Gilt", 0.0002, null, null, null, null, null]
      : ["Corporate", 0.0015, 1_000_000, 20_000_000, 100_000, 25_000_000, 120_000_000];
  return [id, name, issuer, sector, ratingName(rating), "GB", ...terms, ...dealing];
}

/** Puts the help for each column of trading terms on its header. */
function withDealingNotes(sheet: Sheet, columns: readonly Column[]): Sheet {
  const top = sheet.frozenRows - 1;
  const notes = columns.flatMap(({ name }, left) => {
    const note = DEALING_COLUMNS.find((spec) => spec.name === name)?.note;
    return note ? [{ area: { top, left, height: 1, width: 1 }, note }] : [];
  });
  return { ...sheet, guides: [...sheet.guides, ...notes] };
}

/** Made-up gilts and corporate bonds, by turns, that the worked sample could buy. */
export function marketSheet(): Sheet {
  const random = seededRandom(7);
  const issuers = madeUpIssuers(6, random);
  const rows = OFFERED_YEARS.map((year, k) => {
    let bond = madeUpBond(k, year, issuers, random);
    while ((bond.sector === "Government") !== (k % 2 === 0)) bond = madeUpBond(k, year, issuers, random);
    return marketRow(bond, k);
  });
  return withDealingNotes(inputSheet("Market", MARKET_COLUMNS, rows), MARKET_COLUMNS);
}

/** The worked sample without its short corporate bonds, so that no allocation passes Test 1, and with a Market table. */
export function failingSheets(settings: Readonly<Record<string, string>> = {}): Sheet[] {
  const { bonds } = sampleFund();
  const rows = sampleAssetRows().flatMap((row, k): Value[][] => {
    const bond = bonds.at(k);
    if (!bond) return [[...row, "yes", null, null]];
    if (bond.term < FIRST_YEARS && bond.sector !== "Government") return [];
    const terms = bond.sector === "Government" ? [0, 0.0002] : [0.002 * bond.rating.cqs, 0.0015];
    return [[...row, k % 10 === 9 ? "no" : "yes", ...terms]];
  });
  const columns = [...SAMPLE_ASSET_COLUMNS, ...SALE_COLUMNS];
  return withSheets(
    sampleSheets(settings),
    withDealingNotes(inputSheet("Assets", columns, rows), columns),
    marketSheet(),
  );
}
