import { isBlank, type Grid } from "./book";

/** A zero-based rectangle on a sheet. */
export interface Area {
  readonly top: number;
  readonly left: number;
  readonly height: number;
  readonly width: number;
}

export function columnLetters(column: number): string {
  return (column < 26 ? "" : columnLetters(Math.floor(column / 26) - 1)) + String.fromCharCode(65 + (column % 26));
}

/** "G14" for row 13 and column 6. */
export function cellAddress(row: number, column: number): string {
  return `${columnLetters(column)}${row + 1}`;
}

/** "$A$2:$C$9", or "$A$2" for one cell. */
export function absoluteAddress({ top, left, height, width }: Area): string {
  const corner = (row: number, column: number): string => `$${columnLetters(column)}$${row + 1}`;
  return corner(top, left) + (height * width > 1 ? `:${corner(top + height - 1, left + width - 1)}` : "");
}

/**
 * The table that a pointer covers on a whole sheet. It takes in the rows typed straight below the area
 * and the headed columns straight to its right, since a defined name does not grow with its table.
 */
export function cutTable(sheet: Grid, area: Area): Grid {
  const top = Math.max(0, area.top - (sheet.top ?? 0));
  const left = Math.max(0, area.left - (sheet.left ?? 0));
  let right = Math.max(left, area.left + area.width - (sheet.left ?? 0));
  let bottom = Math.max(top, area.top + area.height - (sheet.top ?? 0));
  while (!isBlank(sheet.rows[top]?.[right])) right++;
  while (sheet.rows[bottom]?.slice(left, right).some((cell) => !isBlank(cell))) bottom++;
  return {
    ...sheet,
    rows: sheet.rows.slice(top, bottom).map((row) => row.slice(left, right)),
    top: top + (sheet.top ?? 0),
    left: left + (sheet.left ?? 0),
    shown: sheet.shown?.slice(left, right),
  };
}

/** Gives a test of whether the number at `grid.rows[row][column]` is formatted as a percentage. */
export function percentTest(grid: Grid): (row: number, column: number) => boolean {
  const { shown, percentRows, top = 0, left = 0 } = grid;
  const sets: Set<number>[] = [];
  return (row, column) =>
    shown?.[column] === "percent" ||
    (percentRows?.[left + column] !== undefined &&
      (sets[column] ??= new Set(percentRows[left + column])).has(top + row));
}
