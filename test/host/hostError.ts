/** An error that Excel itself would report. */
export class HostError extends Error {
  constructor(
    readonly code: string,
    message: string,
  ) {
    super(message);
  }
}

export function refuse(code: string, message: string): never {
  throw new HostError(code, message);
}

export function found<T>(item: T | null | undefined, what: string): T {
  return item ?? refuse("ItemNotFound", `The requested resource doesn't exist: ${what}.`);
}
