import { readFileSync } from "node:fs";
import path from "node:path";
import vm from "node:vm";
import { installBridge, type Bridged } from "./bridge";
import { SimulatedExcel } from "./excel";

/** Microsoft's own files, as its CDN would serve them. */
export const OFFICE_JS = path.join(path.dirname(require.resolve("@microsoft/office-js/package.json")), "dist");

const ORIGIN = "http://127.0.0.1/";
const GLOBALS = ["Office", "Excel", "OfficeExtension", "CustomFunctions"];

let current: SimulatedExcel | undefined;
let booted: Promise<Bridged> | undefined;

/** Runs office.js in the least of a page that it will accept. */
async function boot(): Promise<Bridged> {
  const run = (file: string) => vm.runInContext(readFileSync(path.join(OFFICE_JS, file), "utf8"), page, file);
  const head = {
    appendChild: (script: { src: string; onload?: () => void }) =>
      setTimeout(() => {
        run(script.src.slice(ORIGIN.length));
        script.onload?.();
      }),
  };
  const page = vm.createContext({
    console,
    performance,
    clearTimeout,
    clearInterval,
    // Its long timers must not keep the tests from ending.
    setTimeout: (act: () => void, wait = 0) => (wait > 500 ? setTimeout(act, wait).unref() : setTimeout(act, wait)),
    setInterval: (act: () => void, wait: number) => setInterval(act, wait).unref(),
    addEventListener() {},
    history: {},
    name: "",
    navigator: { userAgent: "Node" },
    location: { href: ORIGIN, protocol: "http:", search: "", hash: "" },
    document: {
      readyState: "complete",
      body: {},
      addEventListener() {},
      createElement: () => ({ setAttribute() {} }),
      getElementsByTagName: (tag: string) => [tag === "script" ? { src: `${ORIGIN}office.js` } : head],
    },
    askExcel: (request: string, flags: number) => current!.answer(request, flags),
  });
  vm.runInContext("var window = globalThis, self = window, top = window, parent = window;", page);
  vm.runInContext(`(${installBridge})({ paneOpen: true, theme: {} })`, page);
  run("office.js");
  await page.Office.onReady();
  // From here on, an API newer than the host's throws.
  page.OfficeExtension.CommonUtility._doApiNotSupportedCheck = true;
  // As getters, since Jest dismantles the values of globals while office.js is still tidying up.
  for (const name of GLOBALS) Object.defineProperty(globalThis, name, { get: () => page[name], configurable: true });
  return page as Bridged;
}

/** A new workbook with one empty sheet, behind the real office.js, whose globals are then in place. */
export async function startExcel(): Promise<SimulatedExcel> {
  const excel = new SimulatedExcel();
  current = excel;
  const page = await (booted ??= boot());
  excel.deliver = (messages) => current === excel && page.tellAddin(messages);
  return excel;
}

// The add-in turns some of Excel's errors into notes, which would hide a gap in the simulation.
globalThis.afterEach?.(() => expect(current?.faults.splice(0) ?? []).toEqual([]));
