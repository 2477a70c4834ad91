/** Something to tell the user about their inputs. The message says what is wrong and what to do. */
export interface Problem {
  /** An error stops the run; a warning is probably a mistake; a note says what was decided for them. */
  readonly severity: "error" | "warning" | "note";
  /** A sheet or file; "" when the problem has no place. */
  readonly sheet: string;
  /** Such as "G14"; left out for the sheet as a whole. */
  readonly cell?: string;
  readonly message: string;
}

export function describeProblem({ sheet, cell, message }: Problem): string {
  const place = cell ? `${sheet}!${cell}` : sheet;
  return place ? `${place}: ${message}` : message;
}

/** The inputs cannot be used. `problems` holds every error found, with the warnings and notes. */
export class InputError extends Error {
  override readonly name = "InputError";

  constructor(readonly problems: readonly Problem[]) {
    super(
      problems
        .filter((problem) => problem.severity === "error")
        .map(describeProblem)
        .join("\n"),
    );
  }
}

/** An InputError with one error. */
export function inputError(sheet: string, message: string, cell?: string): InputError {
  return new InputError([{ severity: "error", sheet, cell, message }]);
}

const MOST_OF_A_SEVERITY = 50;

/** Gathers problems, so that the user gets them all at once. */
export class Problems {
  private readonly kept: Problem[] = [];
  private readonly counts = { error: 0, warning: 0, note: 0 };

  add(problem: Problem): void {
    if (++this.counts[problem.severity] <= MOST_OF_A_SEVERITY) this.kept.push(problem);
  }

  get errorCount(): number {
    return this.counts.error;
  }

  /** Errors first, and a closing line for any that were too many to list. */
  list(): Problem[] {
    return (["error", "warning", "note"] as const).flatMap((severity) => {
      const listed = this.kept.filter((problem) => problem.severity === severity);
      const more = this.counts[severity] - listed.length;
      if (more > 0)
        listed.push({ severity, sheet: "", message: `And ${more} more ${severity}${more > 1 ? "s" : ""}.` });
      return listed;
    });
  }

  throwIfErrors(): void {
    if (this.errorCount > 0) throw new InputError(this.list());
  }
}
