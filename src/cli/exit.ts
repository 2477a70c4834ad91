/** The command's exit statuses. */
export const EXIT = {
  done: 0,
  /** No allocation passes, or the one checked fails. */
  failed: 1,
  badInput: 2,
  /** Not 1, so that a script never takes a crash for a finding. */
  fault: 3,
} as const;

/** The lines that tell of an error which no input should cause. */
export function describeFault(error: unknown): string[] {
  const { message, stack = "" } = error instanceof Error ? error : new Error(String(error));
  const start = `Error: ma stopped on a fault of its own: ${message.split("\n")[0]}`;
  return [start, ...(process.env.MA_DEBUG ? stack.split("\n") : ["Set MA_DEBUG=1 to see where."])];
}
