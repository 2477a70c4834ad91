import type { Area } from "../workbook/address";
import { hostCode } from "./excelError";
import { ask, loadArea, rangeAt } from "./requests";

/** Ordinary cells come to about 1 MB at this size. Excel on the web refuses an answer over 5 MB. */
const CELLS_IN_A_READ = 30_000;

/** The smallest area that holds all of a sheet's values. */
export function filledArea(sheetName: string): Promise<Area | undefined> {
  return ask(async (context) => {
    const area = loadArea(context.workbook.worksheets.getItem(sheetName).getUsedRangeOrNullObject(true));
    await context.sync();
    return area();
  });
}

/**
 * Reads an area a band of rows at a time, in order. `read` loads what it needs from each band and returns it.
 * Where long text makes a band too big for Excel, the bands get thinner.
 */
export async function* readBands<T>(
  sheetName: string,
  area: Area,
  read: (range: Excel.Range) => Promise<T>,
  cells = CELLS_IN_A_READ,
): AsyncGenerator<{ band: Area; content: T }> {
  const bottom = area.top + area.height;
  let rows = Math.max(1, Math.floor(cells / area.width));
  for (let top = area.top; top < bottom;) {
    const band = { ...area, top, height: Math.min(rows, bottom - top) };
    let content: T;
    try {
      content = await ask((context) => read(rangeAt(context.workbook.worksheets.getItem(sheetName), band)));
    } catch (error) {
      if (hostCode(error) !== "ResponsePayloadSizeLimitExceeded" || band.height === 1) throw error;
      rows = Math.ceil(band.height / 4);
      continue;
    }
    yield { band, content };
    top += band.height;
  }
}
