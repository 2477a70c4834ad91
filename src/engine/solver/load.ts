import { fallbackSolver } from "./fallback";
import { highsSolver } from "./highs";
import type { Solver } from "./programme";

export type SolverName = "HiGHS" | "JavaScript";

/** The smallest WebAssembly module: its magic number and version. */
const EMPTY_MODULE = Uint8Array.of(0, 0x61, 0x73, 0x6d, 1, 0, 0, 0);

const loaded = new Map<SolverName, Promise<Solver>>();

function allowsWebAssembly(): boolean {
  try {
    return new WebAssembly.Module(EMPTY_MODULE) instanceof WebAssembly.Module;
  } catch {
    return false;
  }
}

async function load(name: SolverName, locateWasm?: () => string): Promise<Solver> {
  if (name === "JavaScript") return fallbackSolver((await import("javascript-lp-solver")).default);
  const { default: loadHighs } = await import("highs");
  return highsSolver(await loadHighs(locateWasm && { locateFile: locateWasm }));
}

/** Loads a solver once. Where the host forbids WebAssembly, the JavaScript solver stands in for HiGHS. */
export function loadSolver(choice: SolverName = "HiGHS", locateWasm?: () => string): Promise<Solver> {
  const name = allowsWebAssembly() ? choice : "JavaScript";
  let solver = loaded.get(name);
  if (!solver) {
    solver = load(name, locateWasm);
    loaded.set(name, solver);
    // A download that failed may work next time.
    solver.catch(() => loaded.delete(name));
  }
  return solver;
}
