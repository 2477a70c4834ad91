import type { Conflict } from "../../engine/optimiser/outcome";
import { formatValue, listInWords } from "../../report/format";
import type { TextBlock } from "../../report/report";
import { inUnit, thresholdInWords } from "./findings";

const MOST_DESCRIBED = 12;

/** Rounded away from the threshold, so that the figure shown is itself a cure. */
function cureInWords({ side, unit }: Conflict, cure: number): string {
  const step = unit === "percent" ? 1e-4 : unit === "count" || Math.abs(cure) >= 1000 ? 1 : 0.01;
  return inUnit((side === "most" ? Math.ceil(cure / step - 1e-6) : Math.floor(cure / step + 1e-6)) * step, unit);
}

function conflictInWords(conflict: Conflict, alone: boolean): string {
  const { name, unit, best, miss, cure } = conflict;
  const nearest =
    best === null || miss === null
      ? unit === "count"
        ? ""
        : "There was no time to find by how much it misses."
      : `${alone ? "The" : "With the others met, the"} nearest it can come is ${inUnit(best, unit)}, a miss of ${inUnit(miss, unit)}.`;
  const remedy =
    cure === null
      ? "No easing of this alone was found to be enough."
      : `Eased to ${cureInWords(conflict, cure)}, it would let an allocation pass every other condition too.`;
  const rule =
    unit === "count" && conflict.threshold === 0
      ? `${name}: there must be none.`
      : `${name} must be ${thresholdInWords(conflict)}.`;
  return [rule, nearest, remedy].filter(Boolean).join(" ");
}

/** The outcome of a proof that nothing passes, in a sentence. */
export function conflictVerdict(conflicts: readonly Conflict[]): string {
  const names = listInWords([...new Set(conflicts.map(({ name }) => name))], 3);
  if (conflicts.length === 0) return "No allocation passes.";
  return `No allocation passes: ${conflicts.length === 1 ? `none meets ${names}` : `${names} cannot be met together`}.`;
}

/** Why nothing passes, and what to do about it. */
export function conflictBlocks(conflicts: readonly Conflict[]): TextBlock[] {
  const texts = conflicts.slice(0, MOST_DESCRIBED).map((conflict) => conflictInWords(conflict, conflicts.length === 1));
  const more = conflicts.length - texts.length;
  if (more > 0)
    texts.push(
      `${formatValue(more, "integer")} more conditions are part of the conflict; the Summary sheet lists them.`,
    );
  texts.push("Management actions can find the least cash, or the trades, with which an allocation passes.");
  return texts.map((text) => ({ kind: "text", text }));
}

/** Every condition in conflict, a line each. */
export function conflictLines(conflicts: readonly Conflict[]): string[] {
  return conflicts.map((conflict) => conflictInWords(conflict, conflicts.length === 1));
}
