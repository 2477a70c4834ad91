import { liabilityRate, weightingOf } from "../matching/adjustment";
import type { Portfolio, Risk } from "../matching/portfolio";
import { priceAssets, type Pricing } from "../matching/pricing";
import { liabilitiesUnder, type Discounted } from "../matching/stresses";
import { byHolding, holdingsOf, type Coefficients, type Holdings } from "./holdings";
import { ladderOf, type Rung } from "./ladder";

export interface StressRow {
  readonly risk: Risk;
  readonly falls: Coefficients;
  readonly liabilities: Discounted;
}

/** A portfolio's figures by holding, in scaled money: what every programme for it is made from. */
export interface Model {
  readonly portfolio: Portfolio;
  readonly pricing: Pricing;
  readonly holdings: Holdings;
  readonly aerBel: number;
  readonly marketValue: Coefficients;
  readonly deRiskedValue: Coefficients;
  /** The liabilities on the risk-free curve, and at the one rate that gives the same value. */
  readonly onCurve: Discounted;
  readonly atOneRate: Discounted;
  readonly stresses: readonly StressRow[];
  readonly weighting: { readonly weight: Float64Array; readonly weighted: Float64Array } | null;
  readonly ladder: (test: "test 1" | "test 5") => readonly Rung[];
}

const remembered = new WeakMap<Portfolio, Model>();

function sameHoldings(x: Holdings, y: Holdings): boolean {
  return x.scale === y.scale && x.of.every((holding, i) => holding === y.of[i]);
}

/** Whether Test 1's rows are the same for both. */
function sameLadder(earlier: Model, portfolio: Portfolio, holdings: Holdings): boolean {
  const { basis, liabilities } = earlier.portfolio;
  const listed = (values: ArrayLike<number>): string => Array.from(values).join();
  return (
    earlier.pricing.deRisked === priceAssets(portfolio).deRisked &&
    basis.test1Timing === portfolio.basis.test1Timing &&
    listed(liabilities.times) === listed(portfolio.liabilities.times) &&
    listed(liabilities.amounts) === listed(portfolio.liabilities.amounts) &&
    sameHoldings(earlier.holdings, holdings)
  );
}

function ladders(portfolio: Portfolio, holdings: Holdings, test1: readonly Rung[] | undefined): Model["ladder"] {
  const made = { "test 1": test1, "test 5": undefined as readonly Rung[] | undefined };
  return (test) => (made[test] ??= ladderOf(portfolio, holdings, test));
}

/** Builds a portfolio's model once, keeping from an `earlier` one what has not changed. */
export function modelOf(portfolio: Portfolio, earlier?: Model): Model {
  const known = remembered.get(portfolio);
  if (known) return known;
  const pricing = priceAssets(portfolio, earlier?.pricing);
  const aerBel = liabilityRate(portfolio.liabilities, pricing.bel, "their best estimate");
  const holdings = holdingsOf(portfolio);
  const weighting = weightingOf(portfolio);
  const onCurve = liabilitiesUnder(portfolio);
  const model: Model = {
    portfolio,
    pricing,
    holdings,
    aerBel,
    onCurve,
    atOneRate: { ...onCurve, rates: Float64Array.from(onCurve.times, () => aerBel) },
    marketValue: byHolding(holdings, pricing.marketValue),
    deRiskedValue: byHolding(holdings, pricing.deRiskedValue),
    stresses: pricing.shocks.map((shock) => ({
      risk: shock.risk,
      falls: byHolding(holdings, shock.falls),
      liabilities: liabilitiesUnder(portfolio, shock),
    })),
    weighting: weighting && {
      weight: byHolding(holdings, weighting.weight).values,
      weighted: byHolding(holdings, weighting.weighted).values,
    },
    ladder: ladders(
      portfolio,
      holdings,
      earlier && sameLadder(earlier, portfolio, holdings) ? earlier.ladder("test 1") : undefined,
    ),
  };
  remembered.set(portfolio, model);
  return model;
}

/**
 * Each holding's price plus the value of its withheld flows: the least and the most that this comes to while the MA
 * runs from `low` to `high`. An allocation's MA is the one at which these costs add up to the liabilities' value.
 */
export function costsBetween(model: Model, low: number, high: number, side: "least" | "most"): Coefficients {
  const { start, timeIndex, times } = model.portfolio.flows;
  const { withheld, marketValue } = model.pricing;
  const factorsAt = (ma: number): Float64Array => {
    const force = Math.log1p(model.aerBel + ma);
    return times.map((time) => Math.exp(-force * time));
  };
  const ofPositive = factorsAt(side === "least" ? high : low);
  const ofNegative = low === high ? ofPositive : factorsAt(side === "least" ? low : high);
  const costs = marketValue.slice();
  for (let i = 0; i < costs.length; i++) {
    let sum = 0;
    for (let k = start[i]; k < start[i + 1]; k++)
      sum += withheld[k] * (withheld[k] > 0 ? ofPositive : ofNegative)[timeIndex[k]];
    costs[i] += sum;
  }
  return byHolding(model.holdings, costs);
}
