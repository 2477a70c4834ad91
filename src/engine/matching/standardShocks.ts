import { interpolate } from "../market/curve";
import type { RuleSetName } from "./rules";

/** Figures at rising terms, linear between them and flat outside. */
interface Schedule {
  readonly terms: readonly number[];
  readonly values: readonly number[];
}

/** The rate moves by `relative` times itself, and by `shift`. */
interface InterestShock {
  readonly relative: Schedule;
  readonly shift: Schedule;
}

interface InterestRules {
  readonly up: InterestShock;
  readonly down: InterestShock;
  /** Whether the relative rise applies to the size of a negative rate, so that it too goes up. */
  readonly risesOnSize: boolean;
  readonly leastRise: number;
  /** A rate falls no lower than this. One that is already lower stays where it is. */
  readonly floor: Schedule;
}

/** One figure for each year from the first, in units of 1 / `per`, then the term at which it reaches `last`. */
function yearly(figures: string, per: number, [term, last]: readonly [number, number]): Schedule {
  const values = figures.trim().split(/\s+/).map(Number);
  return { terms: [...values.map((_, k) => k + 1), term], values: [...values, last].map((value) => value / per) };
}

const NIL: Schedule = { terms: [1], values: [0] };

/** Regulation (EU) 2015/35 Articles 166 and 167; PRA Rulebook, Standard Formula 3D5 and 3D6. */
const CURRENT: InterestRules = {
  up: { relative: yearly("70 70 64 59 55 52 49 47 44 42 39 37 35 34 33 31 30 29 27 26", 100, [90, 20]), shift: NIL },
  down: { relative: yearly("75 65 56 50 46 42 39 36 33 31 30 29 28 28 27 28 28 28 29 29", 100, [90, 20]), shift: NIL },
  risesOnSize: true,
  leastRise: 0.01,
  floor: NIL,
};

/** The same articles as amended by Regulation (EU) 2026/269. The figures are from secondary sources. */
const FROM_2027: InterestRules = {
  up: {
    relative: yearly(
      `61 53 49 46 45 41 37 34 32 30  30 30 30 29 28 28 27 26 26 25  25 24 24 23 22 22 21 21 20 20
       20 20 20 20 20 20 21 21 21 21  21 21 21 21 21 21 21 21 21 21`,
      100,
      [90, 20],
    ),
    shift: yearly(
      `214 186 172 161 158 144 130 119 112 105  105 105 105 102 98 98 95 91 91 88  87 85 82 80 78 76 74 72 70 69
       70 71 71 71 71 72 72 72 73 73  74 74 75 75 75 75 75 74 74 73`,
      10_000,
      [60, 0],
    ),
  },
  down: {
    relative: yearly(
      `58 51 44 40 40 38 37 38 39 40  41 42 43 44 45 47 48 49 49 50  49 50 51 51 52 52 53 53 53 53
       53 53 54 54 54 54 55 55 56 57  57 58 59 61 62 62 63 64 64 65`,
      100,
      [90, 20],
    ),
    shift: yearly(
      `116 99 83 74 71 67 63 62 61 61  60 60 59 58 57 56 55 54 52 50  49 49 48 48 47 46 45 44 42 41
       40 39 37 36 35 34 33 32 31 30  29 28 27 26 25 23 22 21 19 18`,
      10_000,
      [60, 0],
    ),
  },
  risesOnSize: false,
  leastRise: 0,
  floor: { terms: [7, 20], values: [-0.0125, -0.00893] },
};

const INTEREST_RULES: Readonly<Record<RuleSetName, InterestRules>> = { UK: CURRENT, EU: CURRENT, "EU 2027": FROM_2027 };

/** The rise or fall in a foreign currency: Regulation (EU) 2015/35 Article 188. */
export const STANDARD_CURRENCY_SHOCK = 0.25;

/** The standard formula's change in the basic spot rate `rate` at `time`. It is negative for a fall. */
export function standardInterestShock(
  rules: RuleSetName,
  direction: "up" | "down",
  time: number,
  rate: number,
): number {
  const { risesOnSize, leastRise, floor, [direction]: shock } = INTEREST_RULES[rules];
  const at = ({ terms, values }: Schedule): number => interpolate(terms, values, time);
  if (direction === "up") {
    return Math.max(leastRise, at(shock.relative) * (risesOnSize ? Math.abs(rate) : rate) + at(shock.shift));
  }
  const fall = Math.min(at(shock.relative) * rate + at(shock.shift), rate - at(floor));
  return fall > 0 ? -fall : 0;
}
