import type { FlowTable } from "../cashflows/flowTable";
import { pairsOf } from "./pairs";
import type { Portfolio } from "./portfolio";
import type { Timeline } from "./timeline";

/** A start for `spreadOver`: the logarithm of the value is nearly a parabola in the spread. */
function firstGuess(flows: FlowTable, line: Timeline, members: readonly number[], price: number): number {
  const { start, timeIndex, amounts } = flows;
  let value = 0;
  let first = 0;
  let second = 0;
  for (const i of members) {
    for (let k = start[i]; k < start[i + 1]; k++) {
      const slot = timeIndex[k];
      const present = amounts[k] * line.discount[slot];
      const inverse = 1 / (1 + line.rate[slot]);
      const slope = present * line.times[slot] * inverse;
      value += present;
      first += slope;
      second += slope * (line.times[slot] + 1) * inverse;
    }
  }
  const duration = first / value;
  const fall = Math.log(value / price);
  const root = Math.sqrt(Math.max(0, duration ** 2 - 2 * fall * (second / value - duration ** 2)));
  const guess = (2 * fall) / (duration + root);
  return Number.isFinite(guess) ? Math.max(-0.5, Math.min(1, guess)) : 0;
}

/** The constant addition to the rates of `line` at which the members' flows are worth `price`; NaN if none is found. */
export function spreadOver(flows: FlowTable, line: Timeline, members: readonly number[], price: number): number {
  const { start, timeIndex, amounts } = flows;
  const { times, rate } = line;
  let spread = firstGuess(flows, line, members, price);
  for (let step = 0; step < 80; step++) {
    let excess = -price;
    let first = 0;
    let second = 0;
    for (const i of members) {
      for (let k = start[i]; k < start[i + 1]; k++) {
        const time = times[timeIndex[k]];
        const base = 1 + rate[timeIndex[k]] + spread;
        const present = amounts[k] * Math.exp(-time * Math.log(base));
        const slope = (present * time) / base;
        excess += present;
        first += slope;
        second += (slope * (time + 1)) / base;
      }
    }
    if (first === 0) return NaN;
    // Halley's method cubes the error, so a step this small leaves none that matters.
    const move = excess / first / Math.max(0.5, 1 - (excess * second) / (2 * first * first));
    if (Math.abs(move) < 1e-5) return spread + move;
    spread = Math.max(spread + move, (spread - 0.9) / 2);
    if (!(spread < 1e4)) return NaN;
  }
  return NaN;
}

/** Pairs that hold a swap. Its own price says little, so such a pair is valued as the one bond that it amounts to. */
export function swapPairs(portfolio: Portfolio): number[][] {
  const { start, amounts } = portfolio.flows;
  const paysOut = (i: number): boolean => amounts.subarray(start[i], start[i + 1]).some((amount) => amount < 0);
  return pairsOf(portfolio).filter((members) => members.some(paysOut));
}

/**
 * Each asset's spread over `line`, which reproduces its market value; NaN where none does, as for cash.
 * `known` may supply an asset's spread from an earlier run.
 */
export function assetSpreads(
  portfolio: Portfolio,
  line: Timeline,
  known?: (asset: number) => number | undefined,
): Float64Array {
  const { assets, flows } = portfolio;
  const spreads = new Float64Array(assets.length);
  for (let i = 0; i < assets.length; i++)
    spreads[i] = known?.(i) ?? spreadOver(flows, line, [i], assets[i].marketValue);
  for (const members of swapPairs(portfolio)) {
    const price = members.reduce((sum, i) => sum + assets[i].marketValue, 0);
    const spread = spreadOver(flows, line, members, price);
    for (const i of members) spreads[i] = spread;
  }
  return spreads;
}
