import { localStation } from "../analyses/scenarios/localStation";
import { scenarioReport } from "../analyses/scenarios/report";
import type { Batch } from "../analyses/scenarios/scheduler";
import type { Report } from "../report/report";
import { runLogSheet } from "../report/runLog";
import type { Book } from "../workbook/book";

const { open, run } = localStation();

export const SCENARIO_TASKS = {
  open,
  run,
  report({ book, batch, sheets }: { book: Book; batch: Batch; sheets: boolean }): Report {
    const report = scenarioReport(batch, sheets);
    return sheets
      ? { ...report, sheets: [...report.sheets, runLogSheet("scenarios", book, report, new Date())] }
      : report;
  },
};
