import type { Region, Sheet } from "../report/sheet";
import type { TableShape } from "./tables";

const NOT_AVAILABLE = { formula: "NA()", value: "#N/A" };

export function warningAt(top: number, text: string): Region {
  return { top, left: 0, cells: [[text]], style: "warning", formats: ["text"] };
}

/** A table with no figures, so that formulas which name it show #N/A now and work again after a later run. */
function emptyTable({ name, area, headers }: TableShape, top: number): Region {
  const cells = [headers, headers.map(() => NOT_AVAILABLE)];
  return { top, left: area.left, cells, style: "result", formats: headers.map(() => "number"), table: name };
}

/** What becomes of an earlier run's sheet that this run does not produce. */
export function emptied(name: string, tables: readonly TableShape[]): Sheet {
  const regions = tables.map((table) => emptyTable(table, Math.max(1, table.area.top)));
  const warning = warningAt(0, "The latest run did not produce this sheet, so its earlier figures were removed.");
  return { name, role: "result", regions: [warning, ...regions], charts: [], guides: [], widths: [], frozenRows: 0 };
}

/** A sheet with stand-ins at its foot for tables that it no longer has, but which formulas name. */
export function withStandIns(sheet: Sheet, tables: readonly TableShape[]): Sheet {
  const foot = sheet.regions.reduce((lowest, { top, cells }) => Math.max(lowest, top + cells.length), 0) + 1;
  const regions = tables.flatMap((table, k) => [
    warningAt(foot + 4 * k, `The latest run did not produce ${table.name}. It is kept for the formulas that use it.`),
    emptyTable(table, foot + 4 * k + 1),
  ]);
  return { ...sheet, regions: [...sheet.regions, ...regions] };
}
