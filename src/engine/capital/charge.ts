/** A capital charge that could not be worked out, with what the user must give. */
export interface Missing {
  readonly missing: string;
}

/** An amount of capital, or the reason that there is none. It is never zero for lack of an input. */
export type Charge = number | Missing;

export function amountOf(charge: Charge): number | null {
  return typeof charge === "number" ? charge : null;
}

const MOST_NAMED = 5;

/** "B1, B2 and 7 more", for a message. */
export function someOf(names: readonly string[]): string {
  const distinct = [...new Set(names)];
  const more = distinct.length - MOST_NAMED;
  return distinct.slice(0, MOST_NAMED).join(", ") + (more > 0 ? ` and ${more} more` : "");
}
