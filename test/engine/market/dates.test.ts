import fc from "fast-check";
import {
  addMonths,
  calendarDate,
  dateAt,
  dayOf,
  dayOfIso,
  isoDate,
  timeOf,
  weekday,
} from "../../../src/engine/market/dates";

const anyDay = fc.integer({ min: -60000, max: 120000 });

test("dates agree with the platform's calendar in UTC", () => {
  const agrees = (day) => {
    const date = new Date(day * 86_400_000);
    expect(isoDate(day)).toBe(date.toISOString().slice(0, 10));
    expect(weekday(day)).toBe((date.getUTCDay() + 6) % 7);
    const { year, month, day: ofMonth } = calendarDate(day);
    expect(dayOf(year, month, ofMonth)).toBe(day);
  };
  fc.assert(fc.property(anyDay, agrees), { seed: 1, numRuns: 1000 });
});

test.each([
  ["2026-06-30", "2036-06-30", 10],
  ["2026-06-30", "2026-12-31", 184 / 365],
  ["2026-06-30", "2027-12-31", 1 + 184 / 366],
  ["2024-02-29", "2025-02-28", 1],
  ["2024-02-29", "2028-02-28", 3 + 365 / 366],
])("from %s, %s is %f years away", (valuation, date, time) => {
  expect(timeOf(dayOfIso(valuation), dayOfIso(date))).toBeCloseTo(time, 14);
});

test("a time leads back to its date", () => {
  const returns = (valuation, days) => dateAt(valuation, timeOf(valuation, valuation + days)) === valuation + days;
  fc.assert(fc.property(anyDay, fc.nat(50000), returns), { seed: 2 });
});

test("a month after 31 January is the last of February", () => {
  expect(isoDate(addMonths(dayOfIso("2028-01-31"), 1))).toBe("2028-02-29");
});
