import type { Format } from "../../../report/report";

export interface KeyFigure {
  readonly label: string;
  readonly format: Format;
  readonly note?: string;
}

/** Values from the run. Rows are only ever added below these and the figures, so that users' formulas survive. */
export const GIVENS = {
  valueOfA: { label: "Market value of A", format: "money" },
  test1Limit: { label: "Test 1 limit", format: "percent" },
  timing: { label: "Test 1 timing", format: "text", note: "exact or mid-year" },
  test3Floor: { label: "Test 3 floor", format: "percent" },
} as const satisfies Record<string, KeyFigure>;

export const FIGURES = {
  bel: { label: "Best estimate", format: "money", note: "Liabilities at the spot rates" },
  aerAssets: { label: "Rate on the market value of A", format: "rate", note: "At which the liabilities are worth A" },
  aerBel: { label: "Rate on the best estimate", format: "rate", note: "At which they are worth the best estimate" },
  residualSpread: { label: "Residual FS", format: "bp" },
  ma: { label: "Matching adjustment", format: "bp", note: "The first rate, less the second, less the residual FS" },
  belWithMa: { label: "Best estimate with MA", format: "money", note: "Liabilities at the spot rates plus the MA" },
  exact: { label: "Test 1 at exact times", format: "rate", note: "Worst accumulated shortfall over the best estimate" },
  midYear: { label: "Test 1 at mid-year", format: "rate" },
  test1: { label: "Test 1", format: "rate", note: "Under the timing above" },
  test1Result: { label: "Test 1 result", format: "check" },
  deRiskedValue: { label: "De-risked flows of A at the spot rates", format: "money" },
  test3: { label: "Test 3", format: "rate", note: "The best estimate over the line above" },
  test3Result: { label: "Test 3 result", format: "check", note: "From the floor to 100%" },
  agree: {
    label: "Formulas agree with the add-in",
    format: "check",
    note: "To 0.0001 bp, in each figure of the table below",
  },
} as const satisfies Record<string, KeyFigure>;

export type FigureKey = keyof typeof FIGURES;

/** The zero-based rows of the three headings that never move. */
export const GIVENS_TOP = 4;
export const FIGURES_TOP = GIVENS_TOP + Object.keys(GIVENS).length + 2;
export const COMPARISON_TOP = FIGURES_TOP + Object.keys(FIGURES).length + 2;

export function addressOf(key: FigureKey | keyof typeof GIVENS): string {
  const [top, keys] = key in GIVENS ? [GIVENS_TOP, Object.keys(GIVENS)] : [FIGURES_TOP, Object.keys(FIGURES)];
  return `$B$${top + 2 + keys.indexOf(key)}`;
}
