import { weightedSum, type Flows } from "../cashflows/flows";
import { discountFactor } from "../market/curve";
import { Refusal } from "../refusal";
import { matchingAdjustment } from "./adjustment";
import type { Assessment, Finding, MatchingAdjustment, StressResult } from "./assessment";
import { isSplit, offenders } from "./assetRules";
import { gaugeReader } from "./gauges";
import type { Allocation, Portfolio, Risk } from "./portfolio";
import { predictableOf } from "./predictable";
import { dot, priceAssets, sumByTime } from "./pricing";
import { conditionOf, requirementsOf, type Requirement } from "./requirements";
import { liabilitiesUnder, valueWithSpread } from "./stresses";
import { accumulatedShortfall } from "./test1";

/** A figure passes within this share of the best estimate (a thousandth of a basis point), for rounding. */
export const PASS_TOLERANCE = 1e-7;

/** Component A's de-risked flows, at each distinct time. */
export function deRiskedFlowsOf(portfolio: Portfolio, a: ArrayLike<number>): Flows {
  return { times: portfolio.flows.times, amounts: sumByTime(portfolio, priceAssets(portfolio).deRisked, a) };
}

function stressResults(
  portfolio: Portfolio,
  { a, b }: Allocation,
  { ma, belWithMa }: MatchingAdjustment,
): StressResult[] {
  return priceAssets(portfolio).shocks.map((shock) => {
    const assetFall = dot(a, shock.falls) + dot(b, shock.falls);
    const liabilityFall =
      valueWithSpread(liabilitiesUnder(portfolio), ma) - valueWithSpread(liabilitiesUnder(portfolio, shock), ma);
    const { name, risk, standard } = shock;
    return { name, risk, standard, assetFall, liabilityFall, loss: (assetFall - liabilityFall) / belWithMa };
  });
}

/** Test 1 again, with the highly predictable assets paying as late as they may. */
function test5Figure(portfolio: Portfolio, a: Float64Array): number {
  const { latest } = predictableOf(portfolio);
  const fixed = deRiskedFlowsOf(
    portfolio,
    a.map((fraction, i) => (portfolio.assets[i].highlyPredictable ? 0 : fraction)),
  );
  const late = sumByTime({ ...portfolio, flows: latest }, latest.amounts, a);
  const both = { times: [...portfolio.flows.times, ...latest.times], amounts: [...Array.from(fixed.amounts), ...late] };
  return accumulatedShortfall(both, portfolio.liabilities, portfolio.curve, portfolio.basis.test1Timing).value;
}

/** The MA with component A scaled by `factor`; NaN where that has none. */
function scaledMaOf(portfolio: Portfolio, a: Float64Array, factor: number): number {
  try {
    return matchingAdjustment(
      portfolio,
      a.map((fraction) => fraction * factor),
    ).ma;
  } catch (error) {
    if (error instanceof Refusal) return NaN;
    throw error;
  }
}

function findingOf(requirement: Requirement, figure: number, tolerance: number): Finding {
  // A share or an average of nothing breaks no limit.
  const empty = requirement.kind === "gauge" && Number.isNaN(figure);
  const value = empty ? 0 : figure;
  const headroom = empty ? 0 : (requirement.side === "most" ? 1 : -1) * (requirement.threshold - value);
  const scale = requirement.kind === "gauge" ? requirement.gauge.scale : 1;
  return { ...conditionOf(requirement), value, headroom, pass: headroom >= -tolerance * scale };
}

/** The independent check: the MA, the tests and the limits of an allocation, from the inputs and with no solver. */
export function assess(
  portfolio: Portfolio,
  allocation: Allocation,
  requirements: readonly Requirement[] = requirementsOf(portfolio),
  tolerance = PASS_TOLERANCE,
): Assessment {
  const { assets, liabilities, curve, basis } = portfolio;
  const { a, b } = allocation;
  const adjustment = matchingAdjustment(portfolio, a);
  const values = priceAssets(portfolio).marketValue;
  const marketValue = { a: dot(a, values), b: dot(b, values), c: 0 };
  for (let i = 0; i < values.length; i++) marketValue.c += (1 - a[i] - b[i]) * values[i];
  const income = deRiskedFlowsOf(portfolio, a);
  const test1 = accumulatedShortfall(income, liabilities, curve, basis.test1Timing);
  const stresses = stressResults(portfolio, allocation, adjustment);
  const worst = (risk: Risk): number =>
    Math.max(0, ...stresses.filter((stress) => stress.risk === risk).map(({ loss }) => loss));
  const test3 = adjustment.bel / weightedSum(income, (time) => discountFactor(curve, time));
  const read = gaugeReader(allocation);

  function figureOf(requirement: Exclude<Requirement, { kind: "assets" }>): number {
    switch (requirement.kind) {
      case "test 1":
        return test1.value;
      case "test 2":
        return worst(requirement.risk);
      case "test 3":
        return test3;
      case "test 5":
        return test5Figure(portfolio, a);
      case "top-up":
        return (marketValue.a + marketValue.b) / adjustment.belWithMa;
      case "gauge":
        return read(requirement.gauge);
      case "split":
        return [...(requirement.members ?? assets.keys())].filter((i) => isSplit(a[i], b[i])).length;
    }
  }

  const findings = requirements.map((requirement): Finding => {
    if (requirement.kind !== "assets") return findingOf(requirement, figureOf(requirement), tolerance);
    const atFault = offenders(portfolio, allocation, requirement.rule);
    return { ...findingOf(requirement, atFault.length, 0), assets: atFault };
  });
  const passes = (kind: Requirement["kind"]): boolean =>
    findings.every(({ pass }, k) => pass || requirements[k].kind !== kind);
  return {
    ...adjustment,
    marketValue,
    topUp: Math.max(0, adjustment.belWithMa - marketValue.a),
    test1: { ...test1, pass: passes("test 1") },
    test2: {
      interest: worst("interest"),
      inflation: worst("inflation"),
      currency: worst("currency"),
      pass: passes("test 2"),
      stresses,
    },
    test3: {
      value: test3,
      pass: passes("test 3"),
      scaledMa: scaledMaOf(portfolio, a, test3),
      scaledMarketValue: test3 * marketValue.a,
    },
    findings,
    pass: findings.every(({ pass }) => pass),
  };
}
