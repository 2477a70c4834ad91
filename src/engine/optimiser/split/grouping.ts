import type { Grouping } from "./merged";
import type { Freedom, ReducedCosts, Split, SplitProgramme } from "./splitProgramme";

/** Each band of distance from the margin is this many times wider than the one before. */
const BAND_RATIO = 4;
const BANDS = 6;
const SAMPLED = 4000;

/** Numbers the distinct keys in the order met. */
function groupBy(count: number, keyOf: (holding: number) => number): Grouping {
  const groups = new Map<number, number>();
  const of = new Int32Array(count);
  for (let u = 0; u < count; u++) {
    const key = keyOf(u);
    let group = groups.get(key);
    if (group === undefined) groups.set(key, (group = groups.size));
    of[u] = group;
  }
  return { count: groups.size, of };
}

/** Splits the groups further, so that `keys` (whole numbers from 0 to `range`) agree within each. */
function refine(grouping: Grouping, range: number, keyOf: (holding: number) => number): Grouping {
  return groupBy(grouping.of.length, (u) => grouping.of[u] * range + keyOf(u));
}

function refineByValue(grouping: Grouping, values: ArrayLike<number>): Grouping {
  const { length } = values;
  let plain = true;
  for (let u = 0; plain && u < length; u++) plain = values[u] === values[0];
  if (plain) return grouping;
  const distinct = groupBy(length, (u) => (values[u] === 0 ? 0 : values[u] === 1 ? 1 : values[u]));
  return refine(grouping, distinct.count, (u) => distinct.of[u]);
}

const kinds = new WeakMap<Freedom, Grouping>();

/** The coarsest grouping: holdings with the same freedom and the same last year. */
export function byKind({ freedom, year }: SplitProgramme): Grouping {
  let grouping = kinds.get(freedom);
  if (!grouping) {
    grouping = Object.values(freedom).reduce<Grouping>(
      refineByValue,
      groupBy(year.length, (u) => year[u]),
    );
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
  const shared = 8 * BANDS;
  let standing = 0;
  return groupBy(margin.length, (u) => {
    if (margin[u] <= near && standing < 2 * alone) return -++standing;
    let band = 0;
    for (let edge = BAND_RATIO * near; margin[u] > edge && band < BANDS - 1; edge *= BAND_RATIO) band++;
    return grouping.of[u] * shared + order[u] * BANDS + band;
  });
}
