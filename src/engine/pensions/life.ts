/**
 * One person's chance of being alive, month by month. Survivors are linear within each month of age, so two weights
 * on the monthly table give the chance at any exact age with no approximation.
 */
export interface Life {
  readonly survivors: Float64Array;
  /** The month of age that the person is in. */
  readonly offset: number;
  readonly near: number;
  readonly far: number;
  /** The first month by which they are surely dead. */
  readonly months: number;
  /** Extra deaths, spread over the next twelve months. */
  readonly extra: number;
  /** What those deaths leave of every later chance. */
  readonly spared: number;
}

export function lifeAged(age: number, survivors: Float64Array, limitingAge: number, extra: number): Life {
  const offset = Math.floor(age * 12);
  const part = age * 12 - offset;
  const alive = (1 - part) * survivors[offset] + part * survivors[offset + 1];
  const near = (1 - part) / alive;
  const far = part / alive;
  const inAYear = near * survivors[offset + 12] + far * survivors[offset + 13];
  const spared = inAYear > 0 ? Math.max(0, 1 - extra / inAYear) : 0;
  return { survivors, offset, near, far, months: limitingAge * 12 - offset, extra, spared };
}

export function survival({ survivors, offset, near, far, extra, spared }: Life, month: number): number {
  const chance = near * survivors[offset + month] + far * survivors[offset + month + 1];
  return month < 12 ? Math.max(0, chance - (extra * month) / 12) : chance * spared;
}
