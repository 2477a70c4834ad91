const launchers = new Map<string, string>();

function launch(script: URL): Worker {
  let launcher = launchers.get(script.href);
  if (!launcher) {
    const address = JSON.stringify(script.href);
    // The bundle finds its other files from `location`, which would otherwise be the blob's.
    const code = `Object.defineProperty(self, "location", { value: new URL(${address}) }); importScripts(${address});`;
    launcher = URL.createObjectURL(new Blob([code], { type: "text/javascript" }));
    launchers.set(script.href, launcher);
  }
  return new Worker(launcher);
}

/**
 * A worker under the page's content security policy. One started straight from its address would answer only to the
 * server's headers, but one started from a blob inherits the page's policy. The bundler finds a worker's code only
 * when it is written `new ConfinedWorker(new URL("./file.ts", import.meta.url))`.
 */
export const ConfinedWorker = launch as unknown as new (script: URL) => Worker;
