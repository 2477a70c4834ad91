import { interpolate, spotRate } from "../market/curve";
import { RISKS, type Portfolio, type Risk } from "./portfolio";
import { STANDARD_CURRENCY_SHOCK, standardInterestShock } from "./standardShocks";
import type { Timeline } from "./timeline";

const STANDARD_INFLATION_SHOCK = 0.01;

/** A stress ready to apply. */
export interface Shock {
  readonly name: string;
  readonly risk: Risk;
  readonly standard: boolean;
  /** The shock at a time where the risk-free spot rate is `rate`. */
  readonly at: (time: number, rate: number) => number;
}

export function standardShocks({ basis }: Pick<Portfolio, "basis">, risk: Risk): Shock[] {
  const size = risk === "inflation" ? STANDARD_INFLATION_SHOCK : STANDARD_CURRENCY_SHOCK;
  return (["up", "down"] as const).map((direction) => ({
    name: `Standard ${risk} ${direction}`,
    risk,
    standard: true,
    at:
      risk === "interest"
        ? (time, rate): number => standardInterestShock(basis.rules, direction, time, rate)
        : (): number => (direction === "up" ? size : -size),
  }));
}

function isExposed({ assets, liabilities, flows }: Portfolio, risk: Risk): boolean {
  if (risk === "currency") return flows.currencies.length > 1;
  return risk === "interest" || assets.some(({ linked }) => linked) || Array.from(liabilities.linked).some(Boolean);
}

/** The user's stresses, and the standard ones for any risk that the portfolio runs and the user gave none for. */
export function shocksOf(portfolio: Portfolio): Shock[] {
  return RISKS.flatMap((risk) => {
    const own = portfolio.stresses.filter((stress) => stress.risk === risk);
    if (own.length === 0) return isExposed(portfolio, risk) ? standardShocks(portfolio, risk) : [];
    return own.map(({ name, terms, shocks }) => ({
      name,
      risk,
      standard: false,
      at: (time: number): number => interpolate(terms, shocks, time),
    }));
  });
}

/**
 * Gives the fall in an asset's value under a shock, with its spread held.
 * Flows whose price no spread reproduces are valued at the risk-free rate.
 */
export function assetFall(
  { assets, flows }: Portfolio,
  line: Timeline,
  spreads: Float64Array,
  shock: Shock,
): (asset: number) => number {
  const { start, timeIndex, amounts, currencyIndex } = flows;
  const { times, rate } = line;
  const sizes = times.map((time, slot) => shock.at(time, rate[slot]));
  const valueAt = (i: number, rates: Float64Array): number => {
    const base = 1 + (spreads[i] || 0);
    let value = 0;
    for (let k = start[i]; k < start[i + 1]; k++) {
      value += amounts[k] * Math.exp(-times[timeIndex[k]] * Math.log(base + rates[timeIndex[k]]));
    }
    return value;
  };
  if (shock.risk === "interest") {
    const shocked = rate.map((unshocked, slot) => unshocked + sizes[slot]);
    const priceHolds = (i: number): boolean => assets[i].pair === "" && !Number.isNaN(spreads[i]);
    return (i) => (priceHolds(i) ? assets[i].marketValue : valueAt(i, rate)) - valueAt(i, shocked);
  }
  const inflation = shock.risk === "inflation";
  const growth = inflation ? sizes.map((size, slot) => (1 + size) ** times[slot] - 1) : sizes;
  return (i) => {
    let fall = 0;
    if (inflation ? !assets[i].linked : flows.currencies.length === 1) return fall;
    for (let k = start[i]; k < start[i + 1]; k++) {
      const slot = timeIndex[k];
      if (inflation || currencyIndex[k] > 0)
        fall -= amounts[k] * growth[slot] * (1 + rate[slot] + (spreads[i] || 0)) ** -times[slot];
    }
    return fall;
  };
}

/** The liabilities, and the rates that discount them before the MA is added. */
export interface Discounted {
  readonly times: ArrayLike<number>;
  readonly amounts: ArrayLike<number>;
  readonly rates: ArrayLike<number>;
}

export function liabilitiesUnder(
  { liabilities, curve }: Pick<Portfolio, "liabilities" | "curve">,
  shock?: Shock,
): Discounted {
  const { times, linked } = liabilities;
  const rates = Float64Array.from(times, (time) => spotRate(curve, time));
  const amounts = Float64Array.from(liabilities.amounts);
  for (let k = 0; shock && k < times.length; k++) {
    const size = shock.at(times[k], rates[k]);
    if (shock.risk === "interest") rates[k] += size;
    if (shock.risk === "inflation") amounts[k] += linked[k] * ((1 + size) ** times[k] - 1);
  }
  return { times, amounts, rates };
}

export function valueWithSpread({ times, amounts, rates }: Discounted, spread: number): number {
  let value = 0;
  for (let k = 0; k < times.length; k++) value += amounts[k] * Math.exp(-times[k] * Math.log1p(rates[k] + spread));
  return value;
}
