import { presentValue, weightedSum, type Flows } from "../cashflows/flows";
import { discountedMismatch } from "../eligibility/mismatch";
import { discountFactor, type Curve } from "../market/curve";
import { continuousRate } from "./applicationRatio";
import { keptSpread, riskyDiscount, valueAfter, type Holding, type SalesBasis } from "./holdings";

/** The figures that the 2012 draft rule starts from. */
export interface DraftTerms {
  readonly bel: number;
  readonly marketValue: number;
  /** Weighted by market value. */
  readonly fundamentalSpread: number;
  /** The discounted shortfall under each stress. */
  readonly shortfalls: readonly number[];
}

/** All rates are continuous. */
export interface DraftRule extends DraftTerms {
  readonly shortfall: number;
  readonly ratio: number;
  readonly rateOnBel: number;
  readonly rateOnAssets: number;
  readonly maximum: number;
  readonly ma: number;
  readonly belWithMa: number;
}

/** Only eligible bonds count. Their flows are de-risked by the fundamental spread. */
export function draftTerms(
  holdings: readonly Holding[],
  liabilities: Flows,
  stresses: readonly Flows[],
  basis: SalesBasis,
): DraftTerms {
  const { curve, compounding } = basis;
  const income = { times: [] as number[], amounts: [] as number[] };
  let [marketValue, weighted] = [0, 0];
  for (const holding of holdings.filter(({ eligible, stockPrice }) => eligible && stockPrice === null)) {
    const value = holding.quantity * valueAfter(holding, basis, holding.marketSpread, 0);
    marketValue += value;
    weighted += value * holding.fundamentalSpread;
    const { times, amounts } = holding.flows;
    for (let k = 0; k < times.length; k++) {
      const kept = riskyDiscount(curve, compounding, keptSpread(holding), times[k]) / discountFactor(curve, times[k]);
      income.times.push(times[k]);
      income.amounts.push(holding.quantity * amounts[k] * kept);
    }
  }
  return {
    bel: presentValue(liabilities, curve),
    marketValue,
    fundamentalSpread: weighted / marketValue,
    shortfalls: stresses.map((stressed) => discountedMismatch(income, stressed, curve).shortfall),
  };
}

export function valueWithContinuousMa(liabilities: Flows, curve: Curve, ma: number): number {
  return weightedSum(liabilities, (time) => discountFactor(curve, time) * Math.exp(-ma * time));
}

/** `correlations` has a row and a column for each shortfall. Null where the liabilities have no single rate. */
export function draftRule(
  liabilities: Flows,
  curve: Curve,
  terms: DraftTerms,
  correlations: readonly (readonly number[])[],
): DraftRule | null {
  const { bel, marketValue, fundamentalSpread, shortfalls } = terms;
  const [rateOnBel, rateOnAssets] = [continuousRate(liabilities, bel), continuousRate(liabilities, marketValue)];
  if (rateOnBel === null || rateOnAssets === null || !(marketValue > 0)) return null;
  let square = 0;
  shortfalls.forEach((x, i) => shortfalls.forEach((y, j) => (square += correlations[i][j] * x * y)));
  const shortfall = Math.sqrt(Math.max(0, square));
  const ratio = Math.max(0, 1 - shortfall / bel);
  const maximum = rateOnAssets - rateOnBel - fundamentalSpread;
  const ma = ratio * maximum;
  const belWithMa = valueWithContinuousMa(liabilities, curve, ma);
  return { ...terms, shortfall, ratio, rateOnBel, rateOnAssets, maximum, ma, belWithMa };
}
