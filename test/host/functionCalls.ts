import type { Message } from "./bridge";

/** A cell that shows an error. Only #VALUE! and #N/A can carry a message. */
export interface ErrorResult {
  readonly error: string;
  readonly message?: string;
}

/** The part of functions.json that Excel acts on when it makes a call. */
export interface Metadata {
  readonly allowErrorForDataTypeAny?: boolean;
  readonly functions: readonly {
    readonly id: string;
    readonly name: string;
    readonly options?: { readonly cancelable?: boolean };
    readonly parameters: readonly { type?: string; dimensionality?: string; optional?: boolean; repeating?: boolean }[];
  }[];
}

export interface Call {
  readonly result: Promise<unknown>;
  /** What Excel does when the cell is edited or its inputs change before the result comes. */
  readonly cancel: () => void;
}

const [CATEGORY, INVOKE, CANCEL] = [1, 1000, 1001];
const ERRORS: Record<number, string> = { 1: "#N/A", 4: "#NULL!", 5: "#DIV/0!", 6: "#NUM!", 7: "#VALUE!", 10: "#NAME?" };

function errorResult(error: string, message?: string | null): ErrorResult {
  return message && (error === "#VALUE!" || error === "#N/A") ? { error, message } : { error };
}

const isError = (value: unknown): value is ErrorResult => typeof value === "object" && !!value && "error" in value;

function sent(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(sent);
  return isError(value) ? { type: "CustomFunctionError", code: value.error } : (value ?? null);
}

function received(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(received);
  if (typeof value !== "object" || value === null) return value;
  const { code, message } = value as { code: string; message?: string };
  return errorResult(code, message);
}

/** Excel's side of custom functions: it sends calls to office.js's own dispatcher and collects the results. */
export class FunctionCalls {
  metadata: Metadata = { functions: [] };
  /** The object that office.js talks to. */
  readonly service: object;
  private readonly waiting = new Map<number, (result: unknown) => void>();
  private lastId = 0;
  private started?: () => void;

  constructor(private readonly send: (message: Message) => void) {
    this.service = {
      _SetOsfControlContainerReadyForCustomFunctions: () => this.started?.(),
      setInvocationArrayResults: (results: [number, boolean, unknown, number][]) => {
        for (const [id, ok, value, code] of results) {
          this.waiting.get(id)?.(ok ? received(value) : errorResult(ERRORS[code] ?? `#${code}`, value as string));
          this.waiting.delete(id);
        }
      },
    };
  }

  /** Settles when office.js next says that it is ready for calls. */
  nextStart(): Promise<void> {
    return new Promise((resolve) => (this.started = resolve));
  }

  /** Calls a function as a formula would. An argument is a value, rows of cells, or `{ error: "#N/A" }`. */
  start(name: string, values: readonly unknown[]): Call {
    const definition = this.metadata.functions.find((candidate) => candidate.name === name);
    if (!definition) return { result: Promise.resolve({ error: "#NAME?" }), cancel() {} };
    const { parameters, options } = definition;
    if (values.length > parameters.length || parameters.some(({ optional }, k) => !optional && k >= values.length)) {
      throw new Error(`Excel would not accept MA.${name} with ${values.length} arguments.`);
    }
    const allowErrors = this.metadata.allowErrorForDataTypeAny;
    for (const [k, { type = "any" }] of parameters.entries()) {
      const error = [values[k]].flat(2).find(isError);
      if (error && !(allowErrors && type === "any")) return { result: Promise.resolve(error), cancel() {} };
    }
    const args = parameters.map(({ dimensionality }, k) => {
      const value = sent(values[k]);
      return dimensionality === "matrix" && value !== null && !Array.isArray(value) ? [[value]] : value;
    });
    const id = ++this.lastId;
    const flags = (options?.cancelable ? 1 : 0) + (allowErrors ? 4 : 0);
    const result = new Promise((resolve) => this.waiting.set(id, resolve));
    this.send([CATEGORY, INVOKE, "", JSON.stringify([id, definition.id, args, `Sheet1!A${id}`, flags])]);
    return { result, cancel: () => this.send([CATEGORY, CANCEL, "", JSON.stringify({ invocationId: id })]) };
  }
}
