import { applicationRatio, type ApplicationRatio } from "../../engine/forcedSales/applicationRatio";
import { draftRule, draftTerms, type DraftRule } from "../../engine/forcedSales/draftRule";
import type { Holding, SalesBasis } from "../../engine/forcedSales/holdings";
import type { Flows } from "../../engine/cashflows/flows";
import type { Book } from "../../workbook/book";
import { readCurve } from "../../workbook/curve";
import { readLiabilities } from "../../workbook/liabilities";
import { InputError, Problems, type Problem } from "../../workbook/problems";
import { startReading } from "../../workbook/reading";
import type { Run } from "../analysis";
import { ratio } from "./about";
import { readHoldings } from "./readHoldings";
import { readDraftStresses } from "./readStresses";

export interface Ratios {
  readonly holdings: readonly Holding[];
  readonly basis: SalesBasis;
  readonly central: ApplicationRatio;
  /** Null where Liabilities has no Stressed column. */
  readonly stressed: ApplicationRatio | null;
  readonly draft: DraftRule | null;
  /** One for each of the draft rule's shortfalls. */
  readonly stressNames: readonly string[];
  readonly problems: readonly Problem[];
}

export function ratiosOf(book: Book, { solver, progress }: Pick<Run, "solver" | "progress">): Ratios {
  const problems = new Problems();
  const reading = startReading(book, problems, ratio.settings);
  const { settings } = reading;
  const compounding = settings.text<SalesBasis["compounding"]>("Spread compounding");
  const curve = readCurve(reading)?.curve;
  const owed = readLiabilities(reading);
  const holdings = readHoldings(reading, curve, owed?.liabilities, compounding);
  const stresses = owed && readDraftStresses(reading, owed.liabilities, owed.stressed);
  if (problems.errorCount > 0 || !curve || !owed || !holdings || !stresses) throw new InputError(problems.list());

  const basis: SalesBasis = {
    curve,
    compounding,
    datesAYear: Number(settings.text("Grid")),
    runOff: settings.flag("Run-off"),
    equityShock: settings.number("Equity shock") ?? 0,
  };
  const solve = (liabilities: Flows, which: string): ApplicationRatio => {
    progress({ message: `Planning sales for the ${which} liabilities` });
    return applicationRatio(holdings, liabilities, basis, solver, settings.number("Time limit") ?? undefined);
  };
  const terms = draftTerms(holdings, owed.liabilities, stresses.flows, basis);
  return {
    holdings,
    basis,
    central: solve(owed.liabilities, "central"),
    stressed: owed.stressed && solve(owed.stressed, "stressed"),
    draft: draftRule(owed.liabilities, curve, terms, stresses.correlations),
    stressNames: stresses.names,
    problems: problems.list(),
  };
}
