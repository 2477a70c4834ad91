import { ratingName } from "../../engine/market/rating";
import { downgraded } from "../../engine/scenarios/scenario";
import type { Value } from "../../report/report";
import type { Sheet } from "../../report/sheet";
import { inputSheet, withSheets } from "../../samples/book";
import { liabilitiesSheet } from "../../samples/generator";
import { SAMPLE_ASSET_COLUMNS, sampleAssetRows, sampleFund, sampleSheets } from "../../samples/portfolio";
import { parseRating } from "../../workbook/cells/ratings";

const column = (name: string): number => SAMPLE_ASSET_COLUMNS.findIndex((each) => each.name === name);

function moved(row: readonly Value[]): Value[] {
  const [value, rating] = [column("Market value"), column("Rating")];
  const changed = [...row];
  if (row[column("Sector")] !== "Financial") return changed;
  changed[value] = Math.round(Number(row[value]) * 0.985);
  changed[rating] = ratingName(downgraded(parseRating(String(row[rating]))!, 1));
  return changed;
}

/** The worked sample after financials have cheapened and been downgraded a notch, and the pensions have been raised. */
export function movementSample(): Sheet[] {
  return withSheets(
    sampleSheets(),
    inputSheet("Assets", SAMPLE_ASSET_COLUMNS, sampleAssetRows().map(moved)),
    liabilitiesSheet(sampleFund().pensions.map((amount) => Math.round(amount * 1.002))),
  );
}
