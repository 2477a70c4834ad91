/** The command's exit statuses. */
export const EXIT = {
  done: 0,
  /** No allocation passes, or the one checked fails. */
  failed: 1,
  badInput: 2,
  /** Not 1, so that a script never takes a crash for a finding. */
  fault: 3,
} as const;
