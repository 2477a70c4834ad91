import { Refusal } from "../engine/refusal";
import { InputError, type Problem } from "../workbook/problems";

/** An error as plain values: copying between threads would lose its class and its problems. */
export interface Failure {
  readonly name: string;
  readonly message: string;
  readonly stack?: string;
  readonly problems?: readonly Problem[];
}

export const NOT_LOADED = "Part of the add-in could not be loaded. Check your connection, or close and reopen Excel.";

export function failureOf(error: unknown): Failure {
  if (!(error instanceof Error)) return { name: "Error", message: String(error) };
  const { name, message, stack } = error;
  return { name, message, stack, problems: error instanceof InputError ? error.problems : undefined };
}

export function errorOf({ name, message, stack, problems }: Failure): Error {
  if (problems) return new InputError(problems);
  if (name === "Refusal") return new Refusal(message);
  if (name === "NetworkError") return new Refusal(NOT_LOADED);
  return Object.assign(new Error(message), { name, stack });
}
