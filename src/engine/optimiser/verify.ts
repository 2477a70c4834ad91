import { assess } from "../matching/assess";
import type { Assessment } from "../matching/assessment";
import type { Allocation } from "../matching/portfolio";
import type { Requirement } from "../matching/requirements";
import { Refusal } from "../refusal";
import { overshootOf, type Task } from "./task";

/** Our own answers are held a hundred times closer to the limits than a user's allocation is. */
const OWN_TOLERANCE = 1e-9;

export interface Checked {
  readonly allocation: Allocation;
  readonly assessment: Assessment;
}

/** Puts an allocation through the independent check. Null if it fails, or if B is more than the top-up. */
export function verify(task: Task, requirements: readonly Requirement[], allocation: Allocation): Checked | null {
  const { model, floor, eased } = task;
  let assessment;
  try {
    assessment = assess(model.portfolio, allocation, requirements, OWN_TOLERANCE);
  } catch (error) {
    if (error instanceof Refusal) return null;
    throw error;
  }
  const { findings, marketValue, topUp, bel, ma } = assessment;
  const passes = findings.every(({ pass }, k) => pass || eased?.has(requirements[k]));
  const excess = requirements.some(({ kind }) => kind === "top-up") ? marketValue.b - topUp : 0;
  const exact = excess <= OWN_TOLERANCE * bel || excess <= OWN_TOLERANCE * bel + overshootOf(task);
  return passes && exact && ma >= (floor ?? -Infinity) - 1e-11 ? { allocation, assessment } : null;
}
