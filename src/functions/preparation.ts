import { answer, signalOf } from "./wrapper";

/**
 * The value of a pension of 1 a year: for life and yearly in arrears, unless its terms say otherwise.
 * @customfunction ANNUITY
 * @param mortality The Mortality table with its header row, or two columns of ages and qx.
 * @param age The exact age, or a range of ages.
 * @param curve Terms and annual spot rates in two columns, or one rate for a flat curve.
 * @param [terms] Its terms, named as the columns of Policies are: text such as "Sex=F; Frequency=12; Timing=advance; Deferral=5", or two columns of names and values.
 * @returns The annuity factor for each age.
 * @remarks Deaths are spread evenly over each year of age. For a linked pension, give the rate of inflation as its Escalation.
 * @example =MA.ANNUITY(Mortality!A3:C119, 65, 4%, "Sex=F; Frequency=12; Timing=advance")
 */
export function annuity(
  mortality: unknown[][],
  age: unknown[][],
  curve: unknown[][],
  terms?: unknown[][],
): Promise<unknown[][]> {
  return answer(async () => (await import("./bodies/annuity")).annuity({ mortality, age, curve, terms }));
}

/**
 * The expected cash flows of a list of pensions, in the layout of the Liabilities table.
 * @customfunction PROJECT
 * @cancelable
 * @param policies The Policies table, with its header row.
 * @param mortality The Mortality table with its header row, or two columns of ages and qx.
 * @param [output] "flows" (the default), "years", "policies" (the value of each) or "problems".
 * @param [settings] The Settings table, text such as "Valuation date=2025-12-31; Mortality shock=-20%", or just the valuation date.
 * @param [curve] The Curve table, or one rate, to value each policy. If it is left out, their values are plain totals.
 * @param invocation Lets Excel cancel the call.
 * @returns A table with the columns Time, Amount and Linked, or the output chosen.
 * @remarks Amount is never shocked. With a mortality shock, each table gains a last column, Stressed.
 * @example =MA.PROJECT(Policies!A3:P203, Mortality!A3:C119, "years", Settings!A3:B9)
 */
export function project(
  policies: unknown[][],
  mortality: unknown[][],
  output?: unknown,
  settings?: unknown[][],
  curve?: unknown[][],
  invocation?: CustomFunctions.CancelableInvocation,
): Promise<unknown[][]> {
  const signal = signalOf(invocation);
  const ranges = { Policies: policies, Mortality: mortality, Settings: settings, Curve: curve };
  return answer(async () =>
    (await import("./bodies/preparation")).preparationOutput("projectJob", ranges, output, signal),
  );
}

/**
 * The discounted mismatch: each year's shortfall of asset flows, with surpluses ignored, over the best estimate.
 * @customfunction MISMATCH
 * @param flows The assets' de-risked flows: yearly amounts in one row or column, or a table of times and amounts.
 * @param liabilities Yearly amounts in one row or column, or a table of times and amounts such as the Liabilities table.
 * @param curve Terms and annual spot rates in two columns, or one rate for a flat curve.
 * @param [output] "figure" (the default) or "workings" (year by year).
 * @param [settings] The Settings table, text such as "Year timing=middle", or just the valuation date.
 * @returns The figure as a fraction, or the output chosen.
 * @remarks The workings have the columns Year, Assets, Liabilities and Shortfall, all in present value.
 * @example =MA.MISMATCH(B2:B41, C2:C41, Curve!A3:B63)
 */
export function mismatch(
  flows: unknown[][],
  liabilities: unknown[][],
  curve: unknown[][],
  output?: unknown,
  settings?: unknown[][],
): Promise<unknown[][]> {
  return answer(async () =>
    (await import("./bodies/eligibility")).mismatch({ flows, liabilities, curve, settings }, output),
  );
}

/**
 * The 5% mortality test: the rises of the contracts whose best estimate rises under a shock, over the best estimate of all.
 * @customfunction MORTALITYTEST
 * @param base Each contract's best estimate, in one column.
 * @param shocked Each contract's best estimate under the mortality shocks, in the same rows: a column for each shock.
 * @param [output] "figure" (the default: that of the worse shock) or "result" (PASS or FAIL).
 * @returns The figure as a fraction, or the output chosen.
 * @remarks For best estimates from your own model. The eligibility report does the same from the Policies table.
 * @example =MA.MORTALITYTEST(B2:B501, C2:D501)
 */
export function mortalityTest(base: unknown[][], shocked: unknown[][], output?: unknown): Promise<unknown[][]> {
  return answer(async () => (await import("./bodies/eligibility")).mortalityTestOf(base, shocked, output));
}

/**
 * Matching ladders from a list of bonds, beside the best portfolio that the optimiser can buy from it.
 * @customfunction LADDER
 * @cancelable
 * @param assets The bonds on offer, in the layout of the Assets table, with its header row.
 * @param liabilities The Liabilities table, or yearly amounts in one row or column.
 * @param curve The Curve table, or one rate for a flat curve.
 * @param spreads The Spreads table, with its header row.
 * @param [output] "summary" (the default); the holdings of "highest yield", "best rating", "best random" or "optimised"; "random" (the MA of each random ladder) or "problems".
 * @param [settings] The Settings table, text such as "Valuation date=2025-12-31; Ladder seed=7", or just the valuation date.
 * @param [stresses] The Stresses table. Standard stresses stand in for a risk that has none.
 * @param [cashflows] The Cashflows table, for assets that are not plain bonds.
 * @param [currencies] The Currencies table, for assets in other currencies.
 * @param [sectors] The Sectors table, for sector names of your own.
 * @param invocation Lets Excel cancel the call.
 * @returns A row for each portfolio with its MA, tests, cost and quality; or the output chosen.
 * @remarks Holdings have the columns ID, Name, Rating, Term, Yield, Units, Market value, A and B. A ladder may fail the tests: see the summary.
 * @example =MA.LADDER(Market!A3:K203, Liabilities!A3:B543, Curve!A3:B63, Spreads!A3:H453, "highest yield", Settings!A3:B8)
 */
export function ladder(
  assets: unknown[][],
  liabilities: unknown[][],
  curve: unknown[][],
  spreads: unknown[][],
  output?: unknown,
  settings?: unknown[][],
  stresses?: unknown[][],
  cashflows?: unknown[][],
  currencies?: unknown[][],
  sectors?: unknown[][],
  invocation?: CustomFunctions.CancelableInvocation,
): Promise<unknown[][]> {
  const signal = signalOf(invocation);
  const ranges = {
    Assets: assets,
    Liabilities: liabilities,
    Curve: curve,
    Spreads: spreads,
    Settings: settings,
    Stresses: stresses,
    Cashflows: cashflows,
    Currencies: currencies,
    Sectors: sectors,
  };
  return answer(async () =>
    (await import("./bodies/preparation")).preparationOutput("ladderJob", ranges, output, signal),
  );
}

/**
 * The application ratio: the share of the most that the MA can be worth which is left after forced sales.
 * @customfunction RATIO
 * @cancelable
 * @param assets A table with the columns ID, Quantity, Market spread and FS.
 * @param liabilities The Liabilities table, or yearly amounts in one row or column.
 * @param curve The Curve table, or one rate for a flat curve.
 * @param cashflows The Cashflows table, with the flows of one unit of each asset.
 * @param [output] "figure" (the default), "summary", "sales", "balances", "holdings", "draft" (the 2012 rule) or "problems".
 * @param [settings] The Settings table, text such as "Grid=4; Run-off=no", or just the valuation date.
 * @param invocation Lets Excel cancel the call.
 * @returns The ratio as a fraction, or the output chosen.
 * @remarks Where no plan of sales pays the liabilities the figure is #N/A, and says how much cash is lacking. The summary has the
 * columns Figure, Central and Stressed. The other outputs are for the central liabilities.
 * @example =MA.RATIO(Assets!A3:G16, Liabilities!A3:C23, Curve!A3:B63, Cashflows!A3:C139, "summary", Settings!A3:B9)
 */
export function ratio(
  assets: unknown[][],
  liabilities: unknown[][],
  curve: unknown[][],
  cashflows: unknown[][],
  output?: unknown,
  settings?: unknown[][],
  invocation?: CustomFunctions.CancelableInvocation,
): Promise<unknown[][]> {
  const signal = signalOf(invocation);
  const ranges = { Assets: assets, Liabilities: liabilities, Curve: curve, Cashflows: cashflows, Settings: settings };
  return answer(async () =>
    (await import("./bodies/preparation")).preparationOutput("ratioJob", ranges, output, signal),
  );
}
