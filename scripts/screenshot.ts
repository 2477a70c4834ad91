// Remakes docs/images/pane.png from the built pane and its sample: node -r ./scripts/register.js scripts/screenshot.ts
import path from "node:path";
import { openPane, type Pane } from "../test/browser/paneDriver";

const SIZE = { width: 380, height: 944, scale: 1.25 };
const STYLE = `
  body { margin: 0 }
  main { display: inline-flex; gap: 24px; padding: 24px; background: #e8edf4 }
  img { width: ${SIZE.width}px; border-radius: 8px; outline: 1px solid #c3ccd9 }`;

/** The pane, scrolled so that a heading is at its top. */
async function view({ page }: Pane, heading?: string): Promise<string> {
  if (heading)
    await page.getByRole("heading", { name: heading, exact: true }).evaluate((title) => title.scrollIntoView());
  await page.mouse.move(0, 0);
  return `<img src="data:image/png;base64,${(await page.screenshot({ animations: "disabled" })).toString("base64")}">`;
}

async function main(): Promise<void> {
  const pane = await openPane(SIZE);
  try {
    await pane.press("Insert the worked sample");
    await pane.run();
    await pane.unfoldAll();
    await pane.page.locator("main").evaluate((scroller) => scroller.scrollTo(0, 0));
    const views = [await view(pane), await view(pane, "Charts"), await view(pane, "What binds")];
    const board = await pane.page.context().browser()!.newPage({ deviceScaleFactor: SIZE.scale });
    await board.setContent(`<style>${STYLE}</style><main>${views.join("")}</main>`);
    await board.locator("main").screenshot({ path: path.join(__dirname, "../docs/images/pane.png") });
  } finally {
    await pane.close();
  }
}

void main();
