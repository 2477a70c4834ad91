import { shownByFormat } from "../files/numberFormat";
import { cutTable, type Area } from "../workbook/address";
import type { Cell, Grid, Shown } from "../workbook/book";
import { filledArea, readBands } from "./readCells";

/** How a cell is shown, in a byte. Zero is a cell that holds no number. */
const KINDS: readonly (Shown | null | undefined)[] = [undefined, null, "percent", "date"];

interface Band {
  readonly rows: Cell[][];
  readonly formats: string[][];
}

async function readBand(range: Excel.Range): Promise<Band> {
  range.load("values,numberFormat");
  await range.context.sync();
  const rows: Cell[][] = range.values;
  // An error and text that looks like one read alike, and only their types tell them apart.
  if (rows.some((row) => row.some((cell) => typeof cell === "string" && cell.startsWith("#")))) {
    range.load("valueTypes");
    await range.context.sync();
    range.valueTypes.forEach((types, r) =>
      types.forEach((type, c) => {
        if (type === "Error") rows[r][c] = { error: String(rows[r][c]) };
      }),
    );
  }
  return { rows, formats: range.numberFormat };
}

/** Notes how each number of a grid is formatted, so that any part of it can be summed up by column. */
class Formats {
  private readonly kinds: Uint8Array;
  private readonly known = new Map<string, number>();
  private count = 0;

  constructor(private readonly area: Area) {
    this.kinds = new Uint8Array(area.height * area.width);
  }

  add({ rows, formats }: Band): void {
    rows.forEach((row, r) =>
      row.forEach((cell, c) => (this.kinds[this.count++] = typeof cell === "number" ? this.kindOf(formats[r][c]) : 0)),
    );
  }

  shown({ top = 0, left = 0, rows }: Grid): (Shown | null)[] {
    const first = (top - this.area.top) * this.area.width + left - this.area.left;
    return (rows[0] ?? []).map((_, c) => {
      let seen = 0;
      for (let r = 0; r < rows.length; r++) {
        const kind = this.kinds[first + r * this.area.width + c];
        if (kind && seen && kind !== seen) return null;
        seen ||= kind;
      }
      return KINDS[seen] ?? null;
    });
  }

  /** Which cells show percentages, in each column that is not formatted alike throughout. */
  percentRows({ top = 0, left = 0, rows }: Grid, shown: readonly (Shown | null)[]): Grid["percentRows"] {
    const first = (top - this.area.top) * this.area.width + left - this.area.left;
    const found: Record<number, number[]> = {};
    shown.forEach((alike, c) => {
      for (let r = 0; !alike && r < rows.length; r++) {
        if (KINDS[this.kinds[first + r * this.area.width + c]] === "percent") (found[left + c] ??= []).push(top + r);
      }
    });
    return Object.keys(found).length > 0 ? found : undefined;
  }

  private kindOf(format: string): number {
    if (!this.known.has(format)) this.known.set(format, KINDS.indexOf(shownByFormat(format)));
    return this.known.get(format)!;
  }
}

/** The part of `filled` at or beyond a pointer's first cell, since a table can grow only down and to the right. */
function from(filled: Area, pointer: Area): Area {
  const top = Math.max(filled.top, pointer.top);
  const left = Math.max(filled.left, pointer.left);
  return { top, left, height: filled.top + filled.height - top, width: filled.left + filled.width - left };
}

export interface GridRequest {
  readonly pointer?: Area;
  readonly mostRows?: number;
  readonly date1904: boolean;
  /** Called after each band with the fraction read. It may throw to stop the reading. */
  readonly step?: (fraction: number) => void;
}

/** A sheet's cells, or those of the table that a pointer covers. */
export async function readGrid(sheet: string, { pointer, mostRows, date1904, step }: GridRequest): Promise<Grid> {
  const filled = await filledArea(sheet);
  const whole = filled && pointer ? from(filled, pointer) : filled;
  if (!whole || whole.height <= 0 || whole.width <= 0) return { sheet, rows: [], date1904 };
  const area = { ...whole, height: Math.min(whole.height, mostRows ?? Infinity) };
  const rows: Cell[][] = [];
  const formats = new Formats(area);
  for await (const { content } of readBands(sheet, area, readBand)) {
    for (const row of content.rows) rows.push(row);
    formats.add(content);
    step?.(rows.length / area.height);
  }
  const all = { sheet, rows, top: area.top, left: area.left, date1904 };
  const grid = pointer ? cutTable(all, pointer) : all;
  const shown = formats.shown(grid);
  return { ...grid, shown, percentRows: formats.percentRows(grid, shown) };
}
