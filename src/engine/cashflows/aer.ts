import type { Flows } from "./flows";

/** The annual effective rate at which flows are worth a value, or why there is not exactly one. */
export type Aer =
  | { readonly status: "one"; readonly rate: number }
  | { readonly status: "none" }
  | { readonly status: "several"; readonly rates: readonly number[] };

/** A sum of amount x exp(-force x time), with rising distinct times and no zero amount. */
interface Terms {
  readonly times: readonly number[];
  readonly amounts: readonly number[];
}

/** Forces of interest searched: rates from just above -100% to above a billion percent. */
const WIDEST_FORCE = 18;

function netTerms(flows: Flows, value: number): Terms {
  const net = new Map([[0, -value]]);
  for (let k = 0; k < flows.times.length; k++) {
    net.set(flows.times[k], (net.get(flows.times[k]) ?? 0) + flows.amounts[k]);
  }
  const entries = [...net].filter(([, amount]) => amount !== 0).sort((x, y) => x[0] - y[0]);
  return { times: entries.map(([time]) => time), amounts: entries.map(([, amount]) => amount) };
}

/** The sum and its slope, both divided by the largest discount factor so that nothing overflows. */
function evaluate({ times, amounts }: Terms, force: number): { sum: number; slope: number; size: number } {
  const origin = force >= 0 ? times[0] : times[times.length - 1];
  let [sum, slope, size] = [0, 0, 0];
  for (let k = 0; k < times.length; k++) {
    const term = amounts[k] * Math.exp(-force * (times[k] - origin));
    sum += term;
    slope -= term * times[k];
    size += Math.abs(term);
  }
  return { sum, slope, size };
}

/** Newton's method, kept inside a bracket whose ends differ in sign. */
function rootBetween(terms: Terms, low: number, high: number, signAtLow: number): number {
  let force = low < 0.03 && high > 0.03 ? 0.03 : (low + high) / 2;
  let lastStep = high - low;
  for (let step = 0; step < 300 && lastStep > 1e-15; step++) {
    const { sum, slope } = evaluate(terms, force);
    if (sum === 0) break;
    if (Math.sign(sum) === signAtLow) low = force;
    else high = force;
    const newton = force - sum / slope;
    const trusted = newton >= low && newton <= high && Math.abs(newton - force) < lastStep * 0.7;
    const next = trusted ? newton : (low + high) / 2;
    lastStep = Math.abs(next - force);
    force = next;
  }
  return force;
}

/** Whether running totals change sign at most once, which leaves at most one root on that side of zero. */
function settles(amounts: readonly number[]): boolean {
  let [total, sign, changes] = [0, Math.sign(amounts[0]), 0];
  for (const amount of amounts) {
    total += amount;
    if (total * sign < 0) [sign, changes] = [-sign, changes + 1];
  }
  return changes <= 1 && total !== 0;
}

/** Points between which the sum has at most one root. By Rolle's theorem its turning points serve. */
function separators(terms: Terms): number[] {
  const { times, amounts } = terms;
  const changes = amounts.flatMap((amount, k) => (k > 0 && amount > 0 !== amounts[k - 1] > 0 ? [k] : []));
  if (changes.length <= 1) return [];
  if (settles(amounts) && settles(amounts.toReversed())) return [0];
  // Differentiating about a time inside a change of sign removes that change.
  const pivot = (times[changes[0]] + times[changes[0] - 1]) / 2;
  const slopes = amounts.map((amount, k) => amount * (pivot - times[k]));
  const largest = slopes.reduce((most, slope) => Math.max(most, Math.abs(slope)), 0);
  return roots(netTerms({ times, amounts: slopes.map((slope) => slope / largest) }, 0));
}

function roots(terms: Terms): number[] {
  if (terms.times.length < 2) return [];
  const points = [-WIDEST_FORCE, ...separators(terms), WIDEST_FORCE];
  const signs = points.map((force) => {
    const { sum, size } = evaluate(terms, force);
    return Math.abs(sum) <= 1e-14 * size ? 0 : Math.sign(sum);
  });
  return points.flatMap((force, k) => {
    if (signs[k] === 0) return [force];
    return signs[k] * signs[k + 1] < 0 ? [rootBetween(terms, force, points[k + 1], signs[k])] : [];
  });
}

/** Finds every rate at which `flows` are worth `value`. Flows that net to nothing are worth it at all rates. */
export function annualEffectiveRate(flows: Flows, value: number): Aer {
  const terms = netTerms(flows, value);
  if (terms.times.length === 0) return { status: "several", rates: [] };
  const rates = roots(terms).map(Math.expm1);
  if (rates.length === 0) return { status: "none" };
  return rates.length === 1 ? { status: "one", rate: rates[0] } : { status: "several", rates };
}
