import { readFileSync } from "node:fs";
import fc from "fast-check";
import { aer, bel, bondFlows } from "../../src/functions/cashFlows";
import { caseBook, caseRuns } from "../support/books";
import { describeWithRealFiles, realFile } from "../support/realFiles";
import { BLANKS, column, errorCell, failure, one, rangeOf } from "./call";

const PENSION = column(...Array(10).fill(100_000));
const serial = (iso: string) => Date.parse(iso) / 86_400_000 + 25569;

describe("MA.AER", () => {
  test("gives the hand-worked MA of 135.44636 bp on ten payments of 100,000", async () => {
    const onAssets = await one(aer(PENSION, 750_000));
    const onBestEstimate = await one(aer(PENSION, await one(bel(PENSION, [[0.04]]))));
    expect(onBestEstimate).toBeCloseTo(0.04, 12);
    expect((onAssets - onBestEstimate) * 1e4 - 25).toBeCloseTo(135.44636, 5);
  });

  test("recovers any rate, negative ones too, from the value that it gives", async () => {
    const flows = fc.array(fc.tuple(fc.double({ min: 0.05, max: 60, noNaN: true }), fc.integer({ min: 1, max: 1e6 })), {
      minLength: 2,
      maxLength: 20,
    });
    await fc.assert(
      fc.asyncProperty(flows, fc.integer({ min: -500, max: 2000 }), async (pairs, bp) => {
        const value = pairs.reduce((sum, [time, amount]) => sum + amount / (1 + bp / 1e4) ** time, 0);
        const [times, amounts] = [0, 1].map((k) => pairs.map((pair) => pair[k]));
        expect(await one(aer([amounts], value, [times]))).toBeCloseTo(bp / 1e4, 9);
        expect(await one(aer(pairs, value))).toBeCloseTo(bp / 1e4, 9);
      }),
      { seed: 2, numRuns: 30 },
    );
  });

  test.each(BLANKS)("reads a whole column with a header, a gap and blanks sent as %p", async (blank) => {
    const rest = Array(5000).fill(blank);
    expect(await one(aer(column(blank, "Cash flow", blank, 121, ...rest), 100))).toBeCloseTo(0.1, 12);
    expect(await one(aer(column("Amount", 121, ...rest), 100, column("Time", 2, ...rest)))).toBeCloseTo(0.1, 12);
    expect(await one(aer([["Time", "Amount"], [2, 121], ...rest.map(() => [blank, blank])], 100))).toBeCloseTo(0.1, 12);
  });

  test("takes dates with a valuation date, and the setting Year timing", async () => {
    const [valuation, paid] = [serial("2025-12-31"), serial("2027-12-31")];
    expect(await one(aer([[121]], 100, [[paid]], [[valuation]]))).toBeCloseTo(0.1, 12);
    expect(await one(aer([[110]], 100, null, [["Year timing=middle"]]))).toBeCloseTo(0.21, 12);
    expect(await failure(aer([[121]], 100, [[paid]]))).toMatch(/^#VALUE! .*"Valuation date" is needed/);
    expect(await failure(aer([[-100, 121]], 0, [[valuation, paid]], [[valuation]]))).toMatch(
      /not after the valuation date/,
    );
  });

  test("says when there is no rate, and lists them when there are several", async () => {
    expect(await failure(aer(PENSION, -1))).toMatch(/^#N\/A No rate/);
    expect(await failure(aer([[230, -132]], 100))).toMatch(/^#N\/A Several rates.*10\.0000%, 20\.0000%/);
  });

  test.each([
    [() => aer(column(5, errorCell("#DIV/0!"), 105), 100), /flows, row 2, column 1: "#DIV\/0!" is an error/],
    [() => aer([["n/a", 5, 105]], 100), /flows, row 1, column 1: "n\/a" is not a number/],
    [() => aer([[5, "five", 105]], 100), /flows, row 1, column 2/],
    [() => aer(PENSION, errorCell("#REF!")), /value: "#REF!" is an error/],
    [() => aer(PENSION, 1, column(1, 2)), /one time for each amount/],
    [() => aer(column(5, 105), 100, column(1, -2)), /cannot be negative/],
    [() => aer(column(5, 5, 105), 100, column(1, 2, null)), /times, row 3.*blank/],
    [() => aer(column(5, 5, 105), 100, column(1, 0, 3)), /times, row 2.*blank/],
    [() => aer(column(0, 0), 100), /no amounts/],
    [() => aer(PENSION, 1, null, [["Year timming=middle"]]), /Did you mean "Year timing"/],
    [() => aer(PENSION, 1, null, [["Year timming", "middle"]]), /Did you mean "Year timing"/],
  ])("refuses bad input with its place and cure (%#)", async (call, message) => {
    expect(await failure(call())).toMatch(new RegExp(`^#VALUE! .*${message.source}`));
  });
});

describeWithRealFiles("MA.AER against Excel", () => {
  const lines = (file: string) =>
    readFileSync(realFile("data/excel", file), "utf8")
      .trim()
      .split(/\r?\n/)
      .map((line) => line.split(","));

  test("gives every IRR", async () => {
    expect(lines("irr.test")).toHaveLength(11);
    for (const [values, , irr] of lines("irr.test")) {
      const [first, ...flows] = values.split(";").map(Number);
      expect(await one(aer([flows], -first))).toBeCloseTo(Number(irr), 10);
    }
  });

  test("gives every XIRR, with times counted as XIRR counts them", async () => {
    expect(lines("xirr.test")).toHaveLength(26);
    for (const [values, dates, , xirr] of lines("xirr.test")) {
      const days = dates.split(";").map((date) => Date.parse(`${date} UTC`) / 86_400_000);
      const times = days.map((day) => (day - days[0]) / 365);
      expect(await one(aer([values.split(";").map(Number)], 0, [times]))).toBeCloseTo(Number(xirr), 7);
    }
  });
});

describe("MA.BEL", () => {
  test("is an annuity certain on a flat curve, with the MA added to the rate", async () => {
    expect(await one(bel(PENSION, [[0.04]]))).toBeCloseTo((100_000 * (1 - 1.04 ** -10)) / 0.04, 6);
    expect(await one(bel(PENSION, [[0.04]], 0.01))).toBeCloseTo((100_000 * (1 - 1.05 ** -10)) / 0.05, 6);
    expect(
      await one(
        bel(
          [[100, 100]],
          [
            [1, -0.005],
            [2, 0.01],
          ],
        ),
      ),
    ).toBeCloseTo(100 / 0.995 + 100 / 1.01 ** 2, 10);
    expect(await one(bel(PENSION, [["0%"]]))).toBeCloseTo(1e6, 6);
  });

  test.each(BLANKS)("gives SciPy's figures from the input tables, with blanks sent as %p", async (blank) => {
    const [liabilities, curve, settings] = (["Liabilities", "Curve", "Settings"] as const).map((table) =>
      rangeOf(caseBook("allocated"), table, blank, 50),
    );
    const { expected } = caseRuns("allocated")[0];
    expect((await one(bel(liabilities, curve, null, settings))) / expected.bel).toBeCloseTo(1, 8);
    expect((await one(bel(liabilities, curve, expected.ma, settings))) / expected.belWithMa).toBeCloseTo(1, 8);
  });

  test("adds up flows that fall together", async () => {
    expect(
      await one(
        bel(
          [
            [1, 52],
            [1, 52],
          ],
          [[0.04]],
        ),
      ),
    ).toBeCloseTo(100, 10);
  });

  test("never guesses at a unit", async () => {
    expect(await failure(bel(PENSION, [[0.04]], 120))).toMatch(/^#VALUE! ma: 120 means 12000%/);
    expect(await failure(bel(PENSION, [[4]]))).toMatch(/^#VALUE! curve/);
    expect(
      await failure(
        bel(PENSION, [
          [1, 4.1],
          [2, 4.2],
        ]),
      ),
    ).toMatch(/^#VALUE! curve.*\(%\)/);
    expect(await failure(bel(PENSION, column(0.04, 0.041)))).toMatch(/two columns of terms in years and rates/);
    expect(await failure(bel(PENSION, [[0]]))).toMatch(/blank or 0/);
  });
});

describe("MA.BONDFLOWS", () => {
  const valuation = [[serial("2025-12-31")]];

  test("steps back from a maturity at a month's end, keeping to month ends", async () => {
    expect(await bondFlows(1000, 0.05, 2, serial("2027-02-28"), valuation)).toEqual([
      ["Time", "Amount", "Paid on"],
      [expect.closeTo(59 / 365, 12), 25, serial("2026-02-28")],
      [expect.closeTo(243 / 365, 12), 25, serial("2026-08-31")],
      [expect.closeTo(1 + 59 / 365, 12), 1025, serial("2027-02-28")],
    ]);
  });

  test("feeds MA.AER, so that a bond at par on its anniversary yields its coupon", async () => {
    expect(await one(aer(await bondFlows(100, 0.045, 1, "2040-12-31", valuation), 100))).toBeCloseTo(0.045, 12);
  });

  test("refuses terms that make no bond", async () => {
    const maturity = serial("2030-06-30");
    expect(await failure(bondFlows(100, 4.5, 1, maturity, valuation))).toMatch(/coupon: 4.5 means 450%/);
    expect(await failure(bondFlows(100, 0.04, 3, maturity, valuation))).toMatch(/frequency: .*1, 2, 4 or 12/);
    expect(await failure(bondFlows(100, 0.04, 1, 2030, valuation))).toMatch(/maturity: "2030" is not a date/);
    expect(await failure(bondFlows(100, 0.04, 1, "01/02/2030", valuation))).toMatch(/maturity: .* is not a date/);
    expect(await failure(bondFlows(100, 0.04, 1, maturity, [[null]]))).toMatch(/"Valuation date" is needed/);
    expect(await failure(bondFlows(100, 0.04, 1, valuation[0][0], valuation))).toMatch(/^#N\/A The bond matures/);
  });
});
