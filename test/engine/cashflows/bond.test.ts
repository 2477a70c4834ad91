import { readFileSync } from "node:fs";
import fc from "fast-check";
import { annualEffectiveRate } from "../../../src/engine/cashflows/aer";
import { accruedInterest, bondFlows, couponPeriod, mostPayments, type Bond } from "../../../src/engine/cashflows/bond";
import { bankHolidays, exDividendDate } from "../../../src/engine/cashflows/bondExDividend";
import { DAY_COUNTS, yearFraction } from "../../../src/engine/cashflows/dayCount";
import { dayOfIso as day, isoDate } from "../../../src/engine/market/dates";
import { parseDayCount, parseFrequency } from "../../../src/workbook/cells/bondWords";
import { dayOfNumber, parseDateText } from "../../../src/workbook/cells/dateText";
import { describeWithRealFiles, realFile } from "../../support/realFiles";

const bond = (terms: Partial<Bond>): Bond => ({
  notional: 100,
  coupon: 0.06,
  frequency: 2,
  maturity: day("2028-03-15"),
  dayCount: "ACT/ACT",
  ...terms,
});
const payments = (terms: Partial<Bond>, date: string) => {
  const { dates, amounts } = bondFlows(bond(terms), day(date));
  return dates.map((paid, k) => [isoDate(paid), Number(amounts[k].toFixed(10))]);
};

test("a maturity on a month's last day keeps to last days", () => {
  expect(payments({ maturity: day("2028-02-29") }, "2026-12-31")).toEqual([
    ["2027-02-28", 3],
    ["2027-08-31", 3],
    ["2028-02-29", 103],
  ]);
});

test("a maturity on the 30th is cut in February and comes back to the 30th", () => {
  const dates = payments({ maturity: day("2027-08-30") }, "2026-06-30").map(([date]) => date);
  expect(dates).toEqual(["2026-08-30", "2027-02-28", "2027-08-30"]);
});

test("a coupon on the valuation date is past, and nothing has accrued", () => {
  expect(payments({}, "2027-09-15")).toEqual([["2028-03-15", 103]]);
  expect(accruedInterest(bond({}), day("2027-09-15"))).toBe(0);
});

test.each([
  ["ACT/ACT", (3 * 77) / 184],
  ["30/360", (6 * 76) / 360],
  ["30E/360", (6 * 75) / 360],
  ["ACT/360", (6 * 77) / 360],
  ["ACT/365", (6 * 77) / 365],
] as const)("from 15 March to 31 May a 6%% coupon accrues under %s as by hand", (dayCount, accrued) => {
  expect(accruedInterest(bond({ dayCount }), day("2027-05-31"))).toBeCloseTo(accrued, 12);
});

test("a short first coupon pays for its days alone", () => {
  const terms = { issue: day("2027-06-15") };
  expect(payments(terms, "2027-06-30")).toEqual([
    ["2027-09-15", 1.5],
    ["2028-03-15", 103],
  ]);
  expect(accruedInterest(bond(terms), day("2027-06-30"))).toBeCloseTo((3 * 15) / 184, 12);
});

test("a long first coupon skips a date and counts each period by its own length", () => {
  const terms = { issue: day("2027-01-15"), firstCoupon: day("2027-09-15") };
  expect(payments(terms, "2027-02-01")).toEqual([
    ["2027-09-15", expect.closeTo(3 + (3 * 59) / 181, 9)],
    ["2028-03-15", 103],
  ]);
  expect(accruedInterest(bond(terms), day("2027-04-15"))).toBeCloseTo((3 * 59) / 181 + (3 * 31) / 184, 12);
  expect(payments(terms, "2027-09-16")).toEqual([["2028-03-15", 103]]);
});

test("ex-dividend, the next coupon is lost and the days to it are owed back", () => {
  expect(payments({ exDividend: true }, "2027-09-10")).toEqual([["2028-03-15", 103]]);
  expect(payments({ exDividend: true }, "2028-03-10")).toEqual([["2028-03-15", 100]]);
  expect(accruedInterest(bond({ exDividend: true }), day("2027-09-10"))).toBeCloseTo((-3 * 5) / 184, 12);
});

test("interest paid at maturity runs from the issue date", () => {
  const terms = { frequency: 0, issue: day("2026-03-15"), dayCount: "30/360" } as const;
  expect(payments(terms, "2026-09-15")).toEqual([["2028-03-15", 112]]);
  expect(accruedInterest(bond(terms), day("2026-09-15"))).toBeCloseTo(3, 12);
});

test("England's bank holidays of 2021 and 2026 are those of the calendar", () => {
  const short = (year) =>
    bankHolidays(year)
      .map((date) => isoDate(date).slice(5))
      .join(" ");
  expect(short(2021)).toBe("01-01 04-02 04-05 05-03 05-31 08-30 12-27 12-28");
  expect(short(2026)).toBe("01-01 04-03 04-06 05-04 05-25 08-31 12-25 12-28");
  expect([2000, 2008, 2011, 2038, 2049].map((year) => isoDate(bankHolidays(year)[1] + 2).slice(5))).toEqual([
    "04-23",
    "03-23",
    "04-24",
    "04-25",
    "04-18",
  ]);
});

test("seven business days before 7 September 2026 passes over the August bank holiday", () => {
  expect(isoDate(exDividendDate(day("2026-09-07"), 7))).toBe("2026-08-26");
});

test("payments rise in date, stay within their estimate, and accrued interest is less than a coupon and a few days", () => {
  const terms = fc.record({
    maturity: fc.integer({ min: 20001, max: 50000 }),
    frequency: fc.constantFrom(1, 2, 4, 12),
    dayCount: fc.constantFrom(...DAY_COUNTS),
  });
  const holds = (given) => {
    const { dates } = bondFlows(bond(given), 20000);
    expect(dates.every((date, k) => date > (dates[k - 1] ?? 20000))).toBe(true);
    expect(dates.length).toBeLessThanOrEqual(mostPayments(bond(given), 20000));
    expect(accruedInterest(bond(given), 20000)).toBeGreaterThanOrEqual(0);
    expect(accruedInterest(bond(given), 20000)).toBeLessThan(6 / given.frequency + 0.1);
  };
  fc.assert(fc.property(terms, holds), { seed: 3, numRuns: 100 });
});

describeWithRealFiles("against Excel's own values", () => {
  const cases = (file: string) =>
    readFileSync(realFile("data", "excel", file), "utf8")
      .trim()
      .split(/\r?\n/)
      .filter((line) => /^\d/.test(line))
      .map((line) => line.split(","));
  const date = (text: string) => parseDateText(text)!["month first"];
  const ofTicks = (ticks: string) => dayOfNumber(Math.round(Number(ticks) / 864e9) - 693_593);
  const differing = (file: string, gap: (row: string[]) => number, tolerance: number) => {
    expect(cases(file)).toHaveLength(300);
    return cases(file)
      .filter((row) => !(Math.abs(gap(row)) <= tolerance))
      .map(String);
  };

  test.each([
    ["coupncd_extract.test", "next"],
    ["couppcd_extract.test", "previous"],
  ])("coupon dates are those of %s", (file, which) => {
    const gap = ([settlement, maturity, frequency, , answer]) =>
      couponPeriod(date(maturity), parseFrequency(frequency)!, date(settlement))[which] - ofTicks(answer);
    expect(differing(file, gap, 0)).toEqual([]);
  });

  test("year fractions are those of YEARFRAC", () => {
    const gap = ([start, end, basis, answer]) =>
      yearFraction(date(start), date(end), parseDayCount(basis)!) - Number(answer);
    expect(differing("yearfrac_extract.test", gap, 1e-10)).toEqual([]);
  });

  // Settled more than a period before the first coupon, ACCRINT does not accrue forwards from issue. It accrues to the
  // start of the last period and takes the days back off at that period's rate, which no market does.
  test("accrued interest is that of ACCRINT, directly in the last period and by Excel's detour before it", () => {
    let direct = 0;
    const gap = ([issued, first, settled, rate, par, often, basis, answer]) => {
      const [issue, firstCoupon, settlement] = [issued, first, settled].map(date);
      const [frequency, dayCount] = [parseFrequency(often)!, parseDayCount(basis)!];
      const terms = { notional: +par, coupon: +rate, frequency, dayCount, maturity: firstCoupon, issue, firstCoupon };
      const opens = couponPeriod(firstCoupon, frequency, firstCoupon - 1).previous;
      if (settlement >= opens) return (direct++, accruedInterest(terms, settlement) - answer);
      const back =
        dayCount === "ACT/ACT"
          ? (opens - settlement) / (firstCoupon - opens) / frequency
          : -yearFraction(opens, settlement, dayCount);
      return accruedInterest(terms, opens) - par * rate * back - answer;
    };
    expect(differing("accrint_extract.test", gap, 1e-7)).toEqual([]);
    expect(direct).toBe(46);
  });

  // Excel discounts by whole periods from the next coupon, and measures the part period by the day count.
  test.each(["price_extract.test", "yieldnegative_extract.csv"])(
    "the yields of %s are recovered from their clean prices",
    (file) => {
      const gap = ([settlement, maturity, rate, wanted, redemption, often, basis, price]) => {
        const terms = bond({
          coupon: +rate,
          maturity: date(maturity),
          frequency: parseFrequency(often),
          dayCount: parseDayCount(basis),
        });
        const accrued = accruedInterest(terms, date(settlement));
        const amounts = Array.from(bondFlows(terms, date(settlement)).amounts);
        amounts[amounts.length - 1] += redemption - 100;
        const part = 1 - (accrued * terms.frequency) / (100 * terms.coupon);
        const dirty = +price + accrued;
        if (amounts.length === 1) return ((amounts[0] / dirty - 1) * terms.frequency) / part - wanted;
        const found = annualEffectiveRate({ amounts, times: amounts.map((_, k) => k + part) }, dirty);
        return found.status === "one" ? found.rate * terms.frequency - wanted : NaN;
      };
      expect(differing(file, gap, 1e-9)).toEqual([]);
    },
  );
});
