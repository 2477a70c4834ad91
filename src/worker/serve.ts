import { expose, releaseProxy, type Endpoint, type Remote } from "comlink";
import type { Progress } from "../analyses/analysis";
import { failureOf, type Failure } from "./failure";
import { Parcel, piecesOf, type Piece } from "./parcel";

export type Reporter = (progress: Progress) => void;

/** What a worker can be asked to do, by name. Arguments and results are plain values. */
export type Tasks = Record<string, (request: never, progress: Reporter) => unknown>;

/** A worker as its Lane sees it: the request goes in piece by piece, and the answer comes out the same way. */
export interface Counter {
  put(piece: Piece): void;
  perform(task: string, progress?: Remote<Reporter>): Promise<Failure | undefined>;
  take(): Piece | undefined;
}

/** Makes this worker answer a Lane. */
export function serve(tasks: Tasks, endpoint?: Endpoint): void {
  let request = new Parcel();
  let answer: Iterator<Piece, undefined> | undefined;
  const counter: Counter = {
    put: (piece) => request.add(piece),
    async perform(task, progress) {
      const { value } = request;
      request = new Parcel();
      try {
        answer = piecesOf(await tasks[task](value as never, (step) => void progress?.(step)));
        return undefined;
      } catch (error) {
        return failureOf(error);
      } finally {
        progress?.[releaseProxy]();
      }
    },
    take: () => answer?.next().value,
  };
  expose(counter, endpoint);
}
