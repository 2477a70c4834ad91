import { discountFactor, spotRate } from "../../../src/engine/market/curve";
import { findSpreads, spreadAt, spreadFromParts } from "../../../src/engine/market/spreads";

describe("the curve", () => {
  const curve = { terms: [1, 3], rates: [-0.01, 0.02] };

  test("the discount factor halfway between two terms is their geometric mean", () => {
    expect(discountFactor(curve, 2)).toBeCloseTo(Math.sqrt(1 / 0.99 / 1.02 ** 3), 14);
  });

  test("the first rate holds from time zero, negative or not", () => {
    expect([discountFactor(curve, 0), spotRate(curve, 0), spotRate(curve, 0.25)]).toEqual([1, -0.01, -0.01]);
  });

  test("the last forward rate goes on past the last term", () => {
    expect(discountFactor(curve, 5)).toBeCloseTo(1.02 ** -3 * (0.99 / 1.02 ** 3), 14);
  });
});

describe("fundamental spreads", () => {
  const series = (scale) => ({
    terms: [2, 4],
    pd: [0.01 * scale, 0.03 * scale],
    pdSpread: [0.001 * scale, 0.002 * scale],
    cod: [0.0005 * scale, 0.0005 * scale],
    fs: [0.003 * scale, 0.002 * scale],
  });
  const table = { corporate: { Financial: [1, 2, 5, 11].map(series), "Non-financial": [] }, government: {} };
  const at = (cqs, notch, time, rules = { notched: true, aaPlusWeight: 1 / 3 }) =>
    spreadAt(findSpreads(table, { sector: "Financial", rating: { cqs, notch }, country: "" }, rules), time);

  test("PD runs from zero to the first term, straight between terms, and at its average rate after", () => {
    expect(at(0, 0, 1).pd).toBeCloseTo(0.005, 15);
    expect(at(0, 0, 2).pd).toBeCloseTo(0.01, 15);
    expect(at(0, 0, 2.5).pd).toBeCloseTo(0.015, 15);
    expect(at(0, 0, 8).pd).toBeCloseTo(1 - 0.97 ** 2, 15);
  });

  test("the residual is the FS less the PD spread, but at least the cost of downgrade", () => {
    expect(at(0, 0, 0.5).residual).toBeCloseTo(0.002, 15);
    expect(at(0, 0, 40).residual).toBeCloseTo(0.0005, 15);
  });

  test("under UK rules a notch takes a third of the next step, and under EU rules nothing", () => {
    expect(at(2, 1, 2).fs).toBeCloseTo(0.003 * 4, 15);
    expect(at(2, -1, 2).fs).toBeCloseTo(0.003 * 7, 15);
    expect(at(1, 1, 2, { notched: true, aaPlusWeight: 0.5 }).fs).toBeCloseTo(0.003 * 1.5, 15);
    expect(at(2, 1, 2, { notched: false, aaPlusWeight: 1 / 3 }).fs).toBeCloseTo(0.003 * 5, 15);
  });

  test("a notch whose neighbouring step is missing names that step", () => {
    const credit = { sector: "Financial", rating: { cqs: 3, notch: -1 }, country: "" };
    expect(findSpreads(table, credit, { notched: true, aaPlusWeight: 1 / 3 })).toEqual({ missing: "Financial, CQS 4" });
  });

  test("the FS from its parts is floored at 35% of the long-term average, or 30% for a home sovereign", () => {
    expect(spreadFromParts(0.002, 0.001, 0.02, false)).toBeCloseTo(0.007, 15);
    expect(spreadFromParts(0, 0, 0.02, true)).toBeCloseTo(0.006, 15);
    expect(spreadFromParts(0.02, 0.001, 0.02, false)).toBeCloseTo(0.021, 15);
  });
});
