import { flowTableOf } from "../cashflows/flowTable";
import { WORST_INVESTMENT_GRADE } from "../market/rating";
import { spreadAt, type SpreadBlend } from "../market/spreads";
import { spreadOver } from "./assetSpread";
import type { Portfolio } from "./portfolio";
import { RULE_SETS } from "./rules";
import { timelineOf } from "./timeline";
import { yieldsOf } from "./yields";

/** A rise in a sub-investment-grade asset's FS under the EU's cap, and what it was measured against. */
export interface Raise {
  readonly asset: number;
  readonly raise: number;
  /** Its spread less FS before the rise. */
  readonly netSpread: number;
  /** The value-weighted spread less FS of its peers; zero where its sector has no investment-grade asset. */
  readonly peerNetSpread: number;
  readonly peerCount: number;
  /** The whole year of duration that the peers share: the asset's own, or the nearest that has any. */
  readonly peerDuration: number | null;
}

export interface Additions {
  /** For each asset: the user's addition, with those that the rules impose. */
  readonly addition: Float64Array;
  /** The part of that which is for highly predictable flows. */
  readonly predictableAddition: Float64Array;
  readonly raises: readonly Raise[];
}

interface Peers {
  value: number;
  weighted: number;
  count: number;
}

function predictableAdditions({ assets, basis, curve }: Portfolio, spread: Float64Array): Float64Array {
  const rule = RULE_SETS[basis.rules].highlyPredictable;
  return spread.map((bestSpread, i) => {
    const { highlyPredictable, marketValue } = assets[i];
    if (!rule || !highlyPredictable) return 0;
    const worst = flowTableOf([highlyPredictable.worst]);
    const lost = bestSpread - spreadOver(worst, timelineOf(worst.times, curve), [0], marketValue);
    return Math.max(rule.leastAddition, rule.eventRiskShare * (lost || 0));
  });
}

function subInvestmentGradeRaises(
  portfolio: Portfolio,
  blends: readonly (SpreadBlend | null)[],
  spread: Float64Array,
): Raise[] {
  const { assets, basis } = portfolio;
  const isBelow = (i: number): boolean => (assets[i].rating?.cqs ?? 0) > WORST_INVESTMENT_GRADE;
  if (!RULE_SETS[basis.rules].capsSubInvestmentGrade || !assets.some((_, i) => isBelow(i))) return [];
  const { duration } = yieldsOf(portfolio);
  const netSpreadOf = (i: number): number =>
    spread[i] - spreadAt(blends[i] ?? [], duration[i]).fs - assets[i].fsAddition;
  const priced = assets.flatMap((asset, i) =>
    !asset.exclusion && asset.marketValue > 0 && !Number.isNaN(spread[i]) ? [i] : [],
  );
  const sectors = new Map<string, Map<number, Peers>>();
  for (const i of priced.filter((asset) => !isBelow(asset))) {
    const { sector, marketValue } = assets[i];
    const years = sectors.get(sector) ?? new Map<number, Peers>();
    const { value, weighted, count } = years.get(Math.round(duration[i])) ?? { value: 0, weighted: 0, count: 0 };
    const peers = { value: value + marketValue, weighted: weighted + marketValue * netSpreadOf(i), count: count + 1 };
    sectors.set(sector, years.set(Math.round(duration[i]), peers));
  }
  return priced.filter(isBelow).flatMap((i) => {
    const distance = (year: number): number => Math.abs(year - duration[i]);
    const [nearest] = [...(sectors.get(assets[i].sector) ?? [])].sort(([x], [y]) => distance(x) - distance(y) || x - y);
    const peerNetSpread = nearest ? nearest[1].weighted / nearest[1].value : 0;
    const netSpread = netSpreadOf(i);
    const peers = { peerNetSpread, peerCount: nearest?.[1].count ?? 0, peerDuration: nearest?.[0] ?? null };
    return netSpread > peerNetSpread ? [{ asset: i, raise: netSpread - peerNetSpread, netSpread, ...peers }] : [];
  });
}

export function additionsOf(
  portfolio: Portfolio,
  blends: readonly (SpreadBlend | null)[],
  spread: Float64Array,
): Additions {
  const predictableAddition = predictableAdditions(portfolio, spread);
  const addition = predictableAddition.map((imposed, i) =>
    portfolio.assets[i].sector === "Cash" ? 0 : imposed + portfolio.assets[i].fsAddition,
  );
  const raises = subInvestmentGradeRaises(portfolio, blends, spread);
  for (const { asset, raise } of raises) addition[asset] += raise;
  return { addition, predictableAddition, raises };
}
