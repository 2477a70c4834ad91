import { MOST_YEARS } from "../holdings";
import type { Grouping } from "./merged";
import type { Freedom, ReducedCosts, Split, SplitProgramme } from "./splitProgramme";

/** Each band of distance from the margin is this many times wider than the one before. */
const BAND_RATIO = 4;
const BANDS = 6;
const SAMPLED = 4000;

/** Keys up to this are numbered through a table, which is several times quicker than a Map. */
const LARGEST_TABLE = 1 << 22;

/** Splits the groups further, so that `keys` (whole numbers below `range`) agree within each. A key of -1 stands alone. */
function refine({ count, of }: Grouping, keys: Int32Array, range: number): Grouping {
  const table = count * range <= LARGEST_TABLE ? new Int32Array(count * range) : null;
  const others = new Map<number, number>();
  const finer = new Int32Array(of.length);
  let made = 0;
  for (let u = 0; u < of.length; u++) {
    const key = of[u] * range + keys[u];
    if (keys[u] < 0) finer[u] = made++;
    else if (table) finer[u] = (table[key] ||= ++made) - 1;
    else finer[u] = others.get(key) ?? (others.set(key, made), made++);
  }
  return { count: made, of: finer };
}

function refineByValue(grouping: Grouping, values: Float64Array): Grouping {
  const keys = new Int32Array(values.length);
  const others = new Map<number, number>();
  for (let u = 0; u < values.length; u++) {
    const value = values[u];
    if (value === 0 || value === 1) keys[u] = value;
    else keys[u] = others.get(value) ?? (others.set(value, others.size + 2), others.size + 1);
  }
  return refine(grouping, keys, others.size + 2);
}

const kinds = new WeakMap<Freedom, Grouping>();

/** The coarsest grouping: holdings with the same freedom and the same last year. */
export function byKind({ freedom, year }: SplitProgramme): Grouping {
  let grouping = kinds.get(freedom);
  if (!grouping) {
    const years = { count: MOST_YEARS + 1, of: year };
    const { minA, maxA, minHeld, maxHeld, whole } = freedom;
    grouping = [minA, maxA, minHeld, maxHeld, new Float64Array(whole)].reduce(refineByValue, years);
    kinds.set(freedom, grouping);
  }
  return grouping;
}

/** Splits the groups so that the solution can still be written in them. */
export function keeping(grouping: Grouping, { a, b }: Pick<Split, "a" | "b">): Grouping {
  return (b ? [a, b] : [a]).reduce(refineByValue, grouping);
}

/** For each holding, how far its best component is ahead of the next, per unit of size, and which those two are. */
function margins(
  { size, freedom }: SplitProgramme,
  { a, b }: ReducedCosts,
): { margin: Float64Array; order: Uint8Array } {
  const margin = new Float64Array(size.length);
  const order = new Uint8Array(size.length);
  for (let u = 0; u < size.length; u++) {
    const inB = b ? b[u] : Infinity;
    const leadOfA = Math.min(inB, 0) - a[u];
    const aboutA = freedom.minA[u] === freedom.maxA[u] ? Infinity : Math.abs(leadOfA);
    const aboutB = leadOfA > 0 && freedom.maxA[u] === freedom.maxHeld[u] ? Infinity : Math.abs(inB);
    margin[u] = Math.min(aboutA, aboutB) / size[u];
    if (margin[u] < Infinity) order[u] = (leadOfA > 0 ? 1 : 0) + (inB < 0 ? 2 : 0) + (aboutB < aboutA ? 4 : 0);
  }
  return { margin, order };
}

/**
 * Splits the groups by what the prices say of their members: about `alone` holdings nearest the margin stand alone,
 * and the rest are banded ever more widely, since the further they are the less likely they are to move.
 */
export function byPrices(
  programme: SplitProgramme,
  grouping: Grouping,
  reduced: ReducedCosts,
  alone: number,
): Grouping {
  const { margin, order } = margins(programme, reduced);
  const stride = Math.ceil(margin.length / SAMPLED);
  const sample = new Float64Array(Math.ceil(margin.length / stride)).map((_, k) => margin[k * stride]).sort();
  const near = Math.max(1e-12, Math.min(1, sample[Math.min(sample.length - 1, Math.floor(alone / stride))]));
  const keys = new Int32Array(margin.length);
  let standing = 0;
  for (let u = 0; u < keys.length; u++) {
    let band = 0;
    for (let edge = BAND_RATIO * near; margin[u] > edge && band < BANDS - 1; edge *= BAND_RATIO) band++;
    keys[u] = margin[u] <= near && standing++ < 2 * alone ? -1 : order[u] * BANDS + band;
  }
  return refine(grouping, keys, 8 * BANDS);
}
