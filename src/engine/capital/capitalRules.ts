import type { RuleSetName } from "../matching/rules";

/** Where the rule sets differ on capital, interest shocks apart. */
export interface CapitalRules {
  /** Whether the portfolio has a notional SCR of its own: Regulation (EU) 2015/35 Article 217; PRA SCR-SF 9.1. */
  readonly ringFenced: boolean;
  /** Between interest and spread risk when the fall in rates is the worse: Article 164. */
  readonly spreadCorrelationDown: number;
  /** The step of an unrated bank that meets its solvency rules; null where it has a factor of its own instead. */
  readonly unratedBankStep: number | null;
  /** Which of these figures were not checked against the legal text. */
  readonly secondary: string;
}

export const CAPITAL_RULES: Readonly<Record<RuleSetName, CapitalRules>> = {
  UK: {
    ringFenced: true,
    spreadCorrelationDown: 0.5,
    unratedBankStep: null,
    secondary: "the ring-fence and deferred tax, and that the UK has kept the EU's other figures",
  },
  EU: { ringFenced: true, spreadCorrelationDown: 0.5, unratedBankStep: null, secondary: "" },
  "EU 2027": {
    ringFenced: false,
    spreadCorrelationDown: 0.25,
    unratedBankStep: 3.82,
    secondary: "the interest shocks, the step of unrated banks, and that the other figures stay as they are",
  },
};

/** Article 174. */
export const PROPERTY_SHOCK = 0.25;

/** Articles 141 and 158. */
export const REVISION_SHOCK = { life: 0.03, health: 0.04 } as const;

/** Article 204, for life business that is not unit-linked. */
export const OPERATIONAL = { provisions: 0.0045, premium: 0.04, freeGrowth: 1.2, cap: 0.3 } as const;
