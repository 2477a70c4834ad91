/** A credit quality step (CQS) from 0 (AAA) to 6, with its notch: 1 for "+", -1 for "-". */
export interface Rating {
  readonly cqs: number;
  readonly notch: -1 | 0 | 1;
}

export const WORST_CQS = 6;
export const WORST_INVESTMENT_GRADE = 3;

const LETTERS = ["AAA", "AA", "A", "BBB", "BB", "B", "CCC"];

/** The rating as S&P would write it. */
export function ratingName(rating: Rating | null): string {
  return rating ? LETTERS[rating.cqs] + ["-", "", "+"][rating.notch + 1] : "Unrated";
}
