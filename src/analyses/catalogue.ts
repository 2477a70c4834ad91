import type { Analysis } from "./analysis";
import { capital } from "./capital/about";
import { check } from "./check/about";
import { eligibility } from "./eligibility/about";
import { frontier } from "./frontier/about";
import { ladder } from "./ladder/about";
import { movement } from "./movement/about";
import { optimise } from "./optimise/about";
import { project } from "./project/about";
import { ratio } from "./ratio/about";
import { restore } from "./restore/about";
import { scenarios } from "./scenarios/about";

/** Every analysis, in the order that the pane and `ma --help` list them. */
export const ANALYSES: readonly Analysis[] = [
  optimise,
  check,
  restore,
  scenarios,
  movement,
  project,
  eligibility,
  ladder,
  ratio,
  capital,
  frontier,
];
