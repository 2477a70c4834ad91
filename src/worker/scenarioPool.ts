import { runBatch, type Station } from "../analyses/scenarios/scheduler";
import type { Report } from "../report/report";
import type { Book } from "../workbook/book";
import { Cancelled } from "./cancelled";
import { ConfinedWorker } from "./confinedWorker";
import { Lane, type Control } from "./lane";
import type { SCENARIO_TASKS } from "./scenarioTasks";

function newLane(): Lane<typeof SCENARIO_TASKS> {
  return new Lane(() => new ConfinedWorker(new URL("./scenarioWorker.ts", import.meta.url)));
}

function workerStation(): Station {
  const lane = newLane();
  const closing = new AbortController();
  const { signal } = closing;
  return {
    open: (request) => lane.call("open", request, { signal }),
    run: (index) => lane.call("run", index, { signal }),
    close(): void {
      closing.abort();
      lane.close();
    },
  };
}

/** Runs the scenarios on a Web Worker for each core. When cancelled it reports on those that have finished, if any has. */
export async function runScenarioPool(book: Book, options: Control & { readonly sheets: boolean }): Promise<Report> {
  const { sheets, signal, progress = (): void => undefined } = options;
  const stations = navigator.hardwareConcurrency || 2;
  const batch = await runBatch(book, { stations, startStation: workerStation, progress, signal });
  if (!batch || (signal?.aborted && batch.results.length === 0)) throw new Cancelled();
  const lane = newLane();
  try {
    return await lane.call("report", { book, batch, sheets });
  } finally {
    lane.close();
  }
}
