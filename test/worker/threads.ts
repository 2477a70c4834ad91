import { EventEmitter } from "node:events";
import { Worker as Thread } from "node:worker_threads";

const started: Thread[] = [];

/** Starts a module that calls `serve` in a Node thread, dressed as a browser's Worker. */
export function startThread(file: string): Worker {
  const code = `
    const { parentPort } = require("node:worker_threads");
    for (const name of ["addEventListener", "removeEventListener", "postMessage"]) {
      globalThis[name] = parentPort[name].bind(parentPort);
    }
    require(${JSON.stringify(require.resolve("../../scripts/register.js"))});
    require(${JSON.stringify(file)});`;
  const thread = new Thread(code, { eval: true });
  started.push(thread);
  const events = new EventEmitter();
  thread.on("message", (data) => events.emit("message", { data }));
  thread.on("error", () => events.listenerCount("error") > 0 && events.emit("error", {}));
  return {
    postMessage: (message: unknown, transfer: []) => thread.postMessage(message, transfer),
    addEventListener: (type: string, listener: () => void) => events.on(type, listener),
    removeEventListener: (type: string, listener: () => void) => events.off(type, listener),
    terminate: () => void thread.terminate(),
  } as unknown as Worker;
}

afterAll(() => Promise.all(started.map((thread) => thread.terminate())));
