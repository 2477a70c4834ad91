import { WORST_CQS, type Rating } from "../market/rating";
import type { Sector } from "../market/spreads";
import type { Asset, Liabilities } from "../matching/portfolio";

/**
 * The assets that a shock falls on, as they stood before the scenario.
 * With no sector and no name it covers corporate bonds, of one credit quality step if that is given.
 */
export interface Cover {
  readonly sector?: Sector;
  readonly cqs?: number;
  /** An ID or an issuer, in lower case. */
  readonly name?: string;
}

/** Moves that cover the same asset add up. */
export interface Move extends Cover {
  readonly size: number;
}

/** An instant change in markets, credit and liabilities. */
export interface Scenario {
  readonly name: string;
  /** Added to spot rates: linear between the rising terms and flat outside them. Empty for no change. */
  readonly rates: { readonly terms: readonly number[]; readonly shifts: readonly number[] };
  /** A year, on linked flows. */
  readonly inflation: number;
  readonly spreads: readonly Move[];
  readonly fs: readonly Move[];
  /** In notches. */
  readonly downgrades: readonly Move[];
  /** The share of each covered holding that is downgraded. */
  readonly downgradeShare: number;
  /** The share of each covered holding that defaults. */
  readonly defaults: readonly Move[];
  /** The share of market value that comes back at once as cash; null for the portfolio's own rate. */
  readonly recovery: number | null;
  /** The rise in each foreign currency, by ISO code; under "", in all of them. */
  readonly currencies: Readonly<Record<string, number>>;
  /** Flows that take the place of the portfolio's. */
  readonly liabilities: Liabilities | null;
}

export const NO_CHANGE: Scenario = {
  name: "Base",
  rates: { terms: [], shifts: [] },
  inflation: 0,
  spreads: [],
  fs: [],
  downgrades: [],
  downgradeShare: 1,
  defaults: [],
  recovery: null,
  currencies: {},
  liabilities: null,
};

export function changesNothing({
  rates,
  inflation,
  spreads,
  fs,
  downgrades,
  defaults,
  currencies,
  liabilities,
}: Scenario): boolean {
  const sizes = [...spreads, ...fs, ...downgrades, ...defaults].map(({ size }) => size);
  return !liabilities && ![...rates.shifts, inflation, ...sizes, ...Object.values(currencies)].some(Boolean);
}

/** A swap has no credit spread of its own, so only its name reaches it. */
export function covers({ sector, cqs, name }: Cover, asset: Asset, isSwap: boolean): boolean {
  if (name !== undefined) return asset.id.toLowerCase() === name || asset.issuer.toLowerCase() === name;
  if (isSwap || asset.exclusion === "equity" || asset.exclusion === "property") return false;
  const inSector = sector ? asset.sector === sector : asset.sector === "Financial" || asset.sector === "Non-financial";
  return inSector && (cqs === undefined || asset.rating?.cqs === cqs);
}

const NOTCHES_IN_A_STEP = 3;

/** On the scale AAA, AA+, AA, AA-, A+ and so on, which stops at each end. */
export function downgraded({ cqs, notch }: Rating, notches: number): Rating {
  const from = cqs === 0 ? 0 : NOTCHES_IN_A_STEP * cqs - 1 - notch;
  const to = Math.max(0, Math.min(NOTCHES_IN_A_STEP * WORST_CQS, from + notches));
  const step = Math.ceil(to / NOTCHES_IN_A_STEP);
  return { cqs: step, notch: (step === 0 ? 0 : NOTCHES_IN_A_STEP * step - 1 - to) as Rating["notch"] };
}
