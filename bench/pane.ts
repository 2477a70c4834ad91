import type { Locator } from "playwright-core";
import { madeUpBook } from "../src/samples/generator";
import { openAddin, type Addin } from "../test/browser/harness";

/** In milliseconds. The simulated Excel runs in another process, and its own work is left out. */
export interface PaneMeasurements {
  readonly assets: number;
  /** The longest task on the page's main thread, by the clock and by that thread's processor time. */
  readonly longestTask: Record<
    "open" | "run" | "rerun" | "keep",
    { readonly clock: number; readonly processor: number }
  >;
  /** From a click on Cancel until the pane says that it has cancelled. */
  readonly cancel: Record<"reading" | "solving" | "writing", number>;
}

interface TraceEvent {
  readonly name: string;
  readonly pid: number;
  readonly tid: number;
  readonly dur?: number;
  readonly tdur?: number;
  readonly args?: { readonly name?: string };
}

const PATIENCE = 600_000;
const CHARTS = 3;

async function longestTask(
  { page }: Addin,
  act: () => Promise<unknown>,
): Promise<{ clock: number; processor: number }> {
  const browser = page.context().browser()!;
  await browser.startTracing(page, { categories: ["disabled-by-default-devtools.timeline"] });
  await act();
  const events: TraceEvent[] = JSON.parse((await browser.stopTracing()).toString()).traceEvents;
  const threadOf = ({ pid, tid }: TraceEvent): string => `${pid} ${tid}`;
  const main = new Set(events.filter(({ args }) => args?.name === "CrRendererMain").map(threadOf));
  const tasks = events.filter((event) => event.name === "RunTask" && main.has(threadOf(event)));
  if (tasks.length === 0) throw new Error("The trace holds no task of the main thread.");
  const longest = (key: "dur" | "tdur"): number =>
    tasks.reduce((most, task) => Math.max(most, task[key] ?? 0), 0) / 1000;
  return { clock: longest("dur"), processor: longest("tdur") };
}

// Finding a button by its role would itself be a long task of the page.
const button = ({ page }: Addin, name: string): Locator => page.locator("button", { hasText: name });

async function untilIdle(addin: Addin): Promise<void> {
  const bar = addin.page.locator("footer [role=progressbar]");
  await bar.waitFor();
  await bar.waitFor({ state: "detached" });
}

async function run(addin: Addin): Promise<void> {
  const logged = (): number => (addin.excel.book.find("Runs") ? addin.excel.rows("Runs").length : 0);
  const before = logged();
  await Promise.all([untilIdle(addin), button(addin, "Find the best allocation").click()]);
  if (logged() === before) throw new Error(`The run wrote nothing: ${await addin.page.innerText("body")}`);
  await addin.page
    .locator("main [aria-label^='Chart:']")
    .nth(CHARTS - 1)
    .waitFor();
}

/** Starts a run, and cancels it once the pane shows a step that matches. */
async function cancelAt(addin: Addin, step: RegExp): Promise<number> {
  const { page, excel } = addin;
  const shown = page.locator("footer").getByText(step).first().waitFor();
  await Promise.all([shown, button(addin, "Find the best allocation").click()]);
  const cancel = await button(addin, "Cancel").elementHandle();
  const [started, busy] = [performance.now(), excel.busy];
  await cancel!.evaluate(
    (element: HTMLElement) =>
      new Promise<void>((resolve) => {
        const check = (): void => (element.isConnected ? undefined : resolve());
        new MutationObserver(check).observe(document.body, { childList: true, subtree: true });
        element.click();
      }),
  );
  const taken = performance.now() - started - (excel.busy - busy);
  await page.getByText("Cancelled").waitFor();
  return taken;
}

/** Drives the built pane in Chromium, on a made-up book. */
export async function measurePane(assets = 100_000): Promise<PaneMeasurements> {
  const grids = Object.values(madeUpBook({ assets }).tables);
  const addin = await openAddin({
    sheets: Object.fromEntries(grids.map(({ sheet, rows }) => [sheet, rows])),
    paneOpen: false,
  });
  try {
    addin.page.setDefaultTimeout(PATIENCE);
    // The driver's first look at a page loads its own script there, which is no task of the pane's.
    await addin.page.locator("#pane").evaluate(() => undefined);
    const open = await longestTask(addin, () => {
      addin.excel.showPane();
      return button(addin, "Find the best allocation").waitFor();
    });
    const reading = await cancelAt(addin, /^Reading Assets/);
    const solving = await cancelAt(addin, /^(?!Reading|Working it out|Running).+…$/);
    const first = await longestTask(addin, () => run(addin));
    const rerun = await longestTask(addin, () => run(addin));
    const writing = await cancelAt(addin, /^Writing Allocation/);
    const keep = await longestTask(addin, async () => {
      await button(addin, "Keep as current allocation").click();
      await Promise.all([untilIdle(addin), button(addin, "Keep it").click()]);
    });
    return { assets, longestTask: { open, run: first, rerun, keep }, cancel: { reading, solving, writing } };
  } finally {
    await addin.close();
  }
}
