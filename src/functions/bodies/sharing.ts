import { Cancelled } from "../../worker/cancelled";

interface Shared<Result> {
  readonly result: Promise<Result>;
  readonly controller: AbortController;
  waiting: number;
  finished: boolean;
}

/** Finished results kept, since Excel often calls one formula again with nothing changed. */
const MOST_KEPT = 6;

/** Lets calls with one key share one piece of work, which stops only when all of them have been cancelled. */
export class Sharing<Result> {
  private readonly shared = new Map<string, Shared<Result>>();

  join(key: string, work: (signal: AbortSignal) => Promise<Result>, signal: AbortSignal): Promise<Result> {
    if (signal.aborted) return Promise.reject(new Cancelled());
    const shared = this.shared.get(key) ?? this.start(key, work);
    shared.waiting++;
    return new Promise((resolve, reject) => {
      shared.result.then(resolve, reject);
      signal.addEventListener("abort", () => {
        reject(new Cancelled());
        if (--shared.waiting > 0 || shared.finished) return;
        this.forget(key, shared);
        shared.controller.abort();
      });
    });
  }

  private start(key: string, work: (signal: AbortSignal) => Promise<Result>): Shared<Result> {
    const controller = new AbortController();
    const shared = { result: work(controller.signal), controller, waiting: 0, finished: false };
    this.shared.set(key, shared);
    shared.result.then(
      () => {
        shared.finished = true;
        const finished = [...this.shared].filter(([, each]) => each.finished);
        for (const [oldKey, old] of finished.slice(0, -MOST_KEPT)) this.forget(oldKey, old);
      },
      () => this.forget(key, shared),
    );
    return shared;
  }

  private forget(key: string, shared: Shared<Result>): void {
    if (this.shared.get(key) === shared) this.shared.delete(key);
  }
}
