import { loadSolver, type SolverName } from "../../engine/solver/load";
import type { Solver } from "../../engine/solver/programme";
import { Problems } from "../../workbook/problems";
import { readSettings, SETTINGS } from "../../workbook/settings";
import { checkSettingNames } from "../runAnalysis";
import type { Station } from "./scheduler";
import { openStudy, type Study } from "./study";

/** A station on this thread. Given no solver, it checks the settings and loads one, as `runAnalysis` would have. */
export function localStation(solver?: Solver): Station {
  let study: Study | undefined;
  return {
    async open({ book, base }) {
      const problems = new Problems();
      if (!solver) checkSettingNames(book, problems);
      problems.throwIfErrors();
      const choice = readSettings(book, SETTINGS, new Problems()).text<SolverName>("Solver");
      study = openStudy(book, solver ?? (await loadSolver(choice)), base);
      return { ...study.opening, problems: [...problems.list(), ...study.opening.problems] };
    },
    run: async (index) => study!.run(index),
    close: () => (study = undefined),
  };
}
