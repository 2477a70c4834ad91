import type { Area } from "../../workbook/address";

export const SHEET_ROWS = 1_048_576;
export const SHEET_COLUMNS = 16_384;

/** The zero-based column of "G14" or "G"; -1 with no letters. */
export function columnOf(reference: string): number {
  let column = 0;
  for (let k = 0; k < reference.length; k++) {
    const letter = reference.charCodeAt(k) - 64;
    if (letter < 1 || letter > 26) break;
    column = column * 26 + letter;
  }
  return column - 1;
}

/** The area of "$A$1:$C$9", "B2", "$A:$C" or "$3:$40"; null for anything else. */
export function areaOf(reference: string): Area | null {
  const parts = /^([A-Z]{0,3})(\d{0,7})(?::([A-Z]{0,3})(\d{0,7}))?$/.exec(reference.replaceAll("$", ""));
  if (!parts || !(parts[1] || parts[2])) return null;
  const [, firstColumn, firstRow, lastColumn = firstColumn, lastRow = firstRow] = parts;
  const top = firstRow ? Number(firstRow) - 1 : 0;
  const left = firstColumn ? columnOf(firstColumn) : 0;
  const bottom = lastRow ? Number(lastRow) : SHEET_ROWS;
  const right = lastColumn ? columnOf(lastColumn) + 1 : SHEET_COLUMNS;
  return { top, left, height: bottom - top, width: right - left };
}

/** The sheet and area of "'My sheet'!$A$1:$C$9"; null for anything else. */
export function placeOf(formula: string): { sheet: string; area: Area } | null {
  const parts = /^=?(?:'((?:[^']|'')+)'|([^'!,]+))!([^!]+)$/.exec(formula.trim());
  const area = parts && areaOf(parts[3]);
  return area && { sheet: parts[1]?.replaceAll("''", "'") ?? parts[2], area };
}
