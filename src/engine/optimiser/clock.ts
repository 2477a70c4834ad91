import type { Effort } from "./split/linear";

/** Counts down from now. */
export function countdown(seconds: number): () => number {
  const ends = Date.now() + 1000 * seconds;
  return () => (ends - Date.now()) / 1000;
}

/** The time left, but at least a little: a good answer is worth finishing just after the limit. */
export function withGrace(effort: Effort, seconds = 3): Effort {
  return { ...effort, seconds: countdown(Math.max(seconds, effort.seconds())) };
}

/** A share of the time left. */
export function withShare(effort: Effort, share: number): Effort {
  return { ...effort, seconds: countdown(share * effort.seconds()) };
}
