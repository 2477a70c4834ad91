import type { Sheet } from "./sheet";

/** In characters. */
const CHART_WIDTH = 72;
const UNSET_WIDTH = 9;

/**
 * Brings the charts in from beyond a wide table, where they would be off the screen. They stand one under another in
 * column `left`, from the row of the first one's figures, so nothing else may reach that far beside them.
 */
export function withChartsAt(sheet: Sheet, left: number): Sheet {
  let width = 0;
  for (let used = 0; used < CHART_WIDTH; width++) used += sheet.widths[left + width] ?? UNSET_WIDTH;
  const charts = sheet.charts.map(({ place: { height }, ...chart }, k) => ({
    ...chart,
    place: { top: sheet.charts[0].source.top + k * (height + 1), left, height, width },
  }));
  return { ...sheet, charts };
}
