import fc from "fast-check";
import { annualEffectiveRate } from "../../../src/engine/cashflows/aer";

const yearly = (...amounts) => ({ times: amounts.map((_, k) => k + 1), amounts });

test("flows worth more than they pay have a negative rate", () => {
  expect(annualEffectiveRate(yearly(0, 81), 100).rate).toBeCloseTo(-0.1, 13);
});

test("inflows are never worth nothing", () => {
  expect(annualEffectiveRate(yearly(10, 10), 0)).toEqual({ status: "none" });
});

test("flows built from chosen rates give back every one of them", () => {
  const rates = fc.uniqueArray(fc.integer({ min: -8, max: 20 }), { minLength: 1, maxLength: 4 });
  fc.assert(
    fc.property(rates, (steps) => {
      const chosen = steps.map((step) => step / 20).sort((x, y) => x - y);
      // The product of (1 - (1 + rate) v) is nil at just those rates.
      const [first, ...rest] = chosen.reduce(
        (terms, rate) => [...terms, 0].map((term, k) => term - (1 + rate) * (terms[k - 1] ?? 0)),
        [1],
      );
      const aer = annualEffectiveRate(yearly(...rest), -first);
      const found = aer.status === "one" ? [aer.rate] : aer.rates;
      expect(found).toHaveLength(chosen.length);
      found.forEach((rate, k) => expect(rate).toBeCloseTo(chosen[k], 8));
    }),
    { seed: 1, numRuns: 200 },
  );
});
