import type { ConditionName } from "../../engine/eligibility/conditions";

/** What the tables show of a condition. */
export interface Finding {
  /** Null where they cannot settle it. */
  readonly pass: boolean | null;
  readonly detail: string;
}

export type Evidence = Partial<Record<ConditionName, Finding>>;

export const unsettled = (detail: string): Finding => ({ pass: null, detail });
