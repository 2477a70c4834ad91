import type { Sheet } from "../../report/sheet";
import { madeUpBond, madeUpIssuers, seededRandom } from "../../samples/bonds";
import { inputSheet } from "../../samples/book";
import { BOND_COLUMNS, bondRow, liabilitiesSheet, settingsSheet } from "../../samples/generator";
import { curveSheet, spreadsSheet } from "../../samples/market";
import { sampleFund } from "../../samples/portfolio";

const YEARS = 40;
const BONDS_A_YEAR = 5;
const NOTIONAL = 1_000_000;

/** Made-up bonds on offer, several maturing in each year. */
export function bondListSheet(): Sheet {
  const random = seededRandom(8);
  const issuers = madeUpIssuers(60, random);
  const bonds = Array.from({ length: YEARS * BONDS_A_YEAR }, (_, k) => {
    const bond = madeUpBond(k, 1 + Math.floor(k / BONDS_A_YEAR), issuers, random);
    return { ...bond, id: bond.id.replace("B", "L"), notional: NOTIONAL };
  });
  return inputSheet("Market", BOND_COLUMNS, bonds.map(bondRow));
}

export function ladderSample(): Sheet[] {
  const settings = settingsSheet({ "Random ladders": "1000", "Ladder interest": "yes" });
  return [settings, bondListSheet(), liabilitiesSheet(sampleFund().pensions), curveSheet(), spreadsSheet()];
}
