import { readFileSync } from "node:fs";
import { standardInterestShock } from "../../../src/engine/matching/standardShocks";
import { openFile } from "../../../src/files/readFile";
import { describeWithRealFiles, realFile } from "../../support/realFiles";

const FILE = "EIOPA_RFR_20161231_Term_Structures.xlsx";
/** EIOPA rounds its shocked rates to five places. */
const ROUNDING = 0.5e-5 + 1e-12;

describeWithRealFiles("EIOPA's shocked curves of December 2016", () => {
  let file;
  beforeAll(() => (file = openFile({ name: FILE, bytes: readFileSync(realFile("data", "eiopa", FILE)) })));

  /** C11:BC160: 150 terms for each of 53 countries. */
  function ratesOn(sheet: string): number[][] {
    const { rows, top = 0, left = 0 } = file.grid(sheet);
    return rows.slice(10 - top, 160 - top).map((row) => row.slice(2 - left, 55 - left));
  }

  test.each([
    ["up", "Spot_NO_VA_shock_UP", "RFR_spot_no_VA"],
    ["down", "Spot_NO_VA_shock_DOWN", "RFR_spot_no_VA"],
    ["up", "Spot_WITH_VA_shock_UP", "RFR_spot_with_VA"],
    ["down", "Spot_WITH_VA_shock_DOWN", "RFR_spot_with_VA"],
  ])("the shock %s on the basic rate gives every rate of %s", (direction, shocked, unshocked) => {
    const [basic, from, to] = ["RFR_spot_no_VA", unshocked, shocked].map(ratesOn);
    const errors = basic.flatMap((row, k) =>
      row.map((rate, j) => Math.abs(from[k][j] + standardInterestShock("EU", direction, k + 1, rate) - to[k][j])),
    );
    expect(errors).toHaveLength(150 * 53);
    expect(Math.max(...errors)).toBeLessThanOrEqual(ROUNDING);
  });
});
