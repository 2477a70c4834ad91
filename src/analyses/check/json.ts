import type { Assessment } from "../../engine/matching/assessment";
import type { Allocation, Portfolio } from "../../engine/matching/portfolio";
import { priceAssets } from "../../engine/matching/pricing";
import { fractionInC, gapOf, type Result } from "./result";

type Json = Record<string, unknown>;

const finite = (value: number | undefined): number | null => (Number.isFinite(value) ? (value ?? null) : null);

/** The MA, the tests and the findings. With no assessment the keys are the same, the figures null and no test passes. */
export function assessmentJson(portfolio: Portfolio, assessment: Assessment | null): Json {
  const { test1, test2, test3, marketValue } = assessment ?? {};
  return {
    pass: assessment?.pass ?? false,
    ma: finite(assessment?.ma),
    aerAssets: finite(assessment?.aerAssets),
    aerBel: finite(assessment?.aerBel),
    residualSpread: finite(assessment?.residualSpread),
    bel: priceAssets(portfolio).bel,
    belWithMa: finite(assessment?.belWithMa),
    marketValue: { a: finite(marketValue?.a), b: finite(marketValue?.b), c: finite(marketValue?.c) },
    test1: { value: finite(test1?.value), pass: test1?.pass ?? false },
    test2: {
      interest: finite(test2?.interest),
      inflation: finite(test2?.inflation),
      currency: finite(test2?.currency),
      pass: test2?.pass ?? false,
      stresses: (test2?.stresses ?? []).map(({ name, risk, standard, loss }) => ({ name, risk, standard, loss })),
    },
    test3: {
      value: finite(test3?.value),
      pass: test3?.pass ?? false,
      scaledMa: finite(test3?.scaledMa),
      scaledMarketValue: finite(test3?.scaledMarketValue),
    },
    findings: (assessment?.findings ?? []).map(({ name, side, threshold, unit, value, headroom, pass, assets }) => ({
      name,
      side,
      threshold,
      unit,
      value: finite(value),
      headroom: finite(headroom),
      pass,
      ...(assets && { assets: assets.map((i) => portfolio.assets[i].id) }),
    })),
  };
}

/** One entry for each asset, in the order of the Assets rows. */
export function allocationJson(
  { assets }: Portfolio,
  allocation: Allocation,
): { id: string; a: number; b: number; c: number }[] {
  return assets.map(({ id }, i) => ({ id, a: allocation.a[i], b: allocation.b[i], c: fractionInC(allocation, i) }));
}

export function resultJson(result: Result): Json {
  const { portfolio, status, chosen, current, bound, conflicts } = result;
  return {
    status,
    bound,
    gap: gapOf(result),
    ...assessmentJson(portfolio, chosen?.assessment ?? null),
    current: current && {
      ma: current.assessment.ma,
      belWithMa: current.assessment.belWithMa,
      pass: current.assessment.pass,
    },
    closest: result.closest ?? null,
    raises: priceAssets(portfolio).raises.map(({ asset, ...raise }) => ({ id: portfolio.assets[asset].id, ...raise })),
    conflicts: conflicts.map(({ name, side, threshold, unit, best, miss, cure }) => ({
      name,
      side,
      threshold,
      unit,
      best,
      miss,
      cure,
    })),
    allocation: chosen ? allocationJson(portfolio, chosen.allocation) : [],
  };
}
