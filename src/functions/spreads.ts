import { answer } from "./wrapper";

/**
 * The fundamental spread (FS), or one of its parts, for a sector, rating and term. Takes whole columns, and spills.
 * @customfunction FUNDSPREAD
 * @param sector Financial, Non-financial, Government or Cash, or an industry such as Banks; or a range of them.
 * @param rating A rating such as BBB+ or Baa1, or a credit quality step; or a range of them. Not used for a government.
 * @param term The time of the cash flow, in years; or a range of them.
 * @param spreads The Spreads table, with its header row.
 * @param [output] "FS" (the default), "PD" (the cumulative probability), "PD spread", "CoD" or "residual".
 * @param [settings] The Settings table, or text such as "Rules=EU". UK rules, the default, notch the ratings.
 * @param [country] A government's country, such as GB; or a range of them.
 * @param [sectors] The Sectors table, for sector names of your own.
 * @returns A fraction for each sector, rating and term.
 * @remarks Ranges pair up row by row, and a column of ratings against a row of terms gives a grid. A row that is blank
 * gives a blank, and one that cannot be read gives an error in its own cell alone. Where Excel passes blanks as 0,
 * write step 0 as AAA.
 * @example =MA.FUNDSPREAD("Financial", "BBB+", 12.5, Spreads!A3:H453)
 */
export function fundSpread(
  sector: unknown[][],
  rating: unknown[][],
  term: unknown[][],
  spreads: unknown[][],
  output?: unknown,
  settings?: unknown[][],
  country?: unknown[][],
  sectors?: unknown[][],
): Promise<unknown[][]> {
  return answer(async () =>
    (await import("./bodies/spreads")).fundamentalSpreads(
      { sector, rating, term, country },
      spreads,
      output,
      settings,
      sectors,
    ),
  );
}

/**
 * An asset's cash flows after expected defaults, as the matching tests count them.
 * @customfunction DERISK
 * @param sector Financial, Non-financial, Government or Cash, or an industry such as Banks.
 * @param rating A rating such as BBB+ or Baa1, or a credit quality step. Not used for a government.
 * @param flows Yearly amounts in one row or column, or a table of times and amounts such as MA.BONDFLOWS gives.
 * @param spreads The Spreads table, with its header row.
 * @param [settings] The Settings table, text such as "Recovery=30%", or just the valuation date.
 * @param [sectors] The Sectors table, for sector names of your own.
 * @returns A table with the columns Time, Amount (de-risked), Contractual and PD, which the other functions take as it is.
 * @remarks Each flow is multiplied by 1 − (1 − recovery) × PD at its own time. Outflows stay as they are, as do the
 * flows of governments and cash.
 * @example =MA.DERISK("Financial", "BBB+", E2#, Spreads!A3:H453)
 */
export function deRisk(
  sector: unknown,
  rating: unknown,
  flows: unknown[][],
  spreads: unknown[][],
  settings?: unknown[][],
  sectors?: unknown[][],
): Promise<unknown[][]> {
  return answer(async () =>
    (await import("./bodies/spreads")).deRiskedFlows(sector, rating, flows, spreads, settings, sectors),
  );
}
