import { cellAddress, type Area } from "../../src/workbook/address";
import { refuse } from "./hostError";

export const WHOLE_SHEET: Area = { top: 0, left: 0, height: 1_048_576, width: 16_384 };

const columnOf = (letters: string) => [...letters].reduce((n, letter) => 26 * n + letter.charCodeAt(0) - 64, 0) - 1;

export const bottomOf = ({ top, height }: Area) => top + height;
export const rightOf = ({ left, width }: Area) => left + width;

/** "B2", "$B$2:$C$9" or "B:C". */
export function parseArea(address: string): Area {
  const [, left, top, right = left, bottom = top] =
    /^([A-Z]+)(\d+)?(?::([A-Z]+)(\d+)?)?$/.exec(address.replaceAll("$", "")) ??
    refuse("InvalidArgument", `${address} is not an address.`);
  const first = top ? Number(top) - 1 : 0;
  const height = top ? Number(bottom) - first : WHOLE_SHEET.height;
  return { top: first, left: columnOf(left), height, width: columnOf(right) - columnOf(left) + 1 };
}

export function addressOf(area: Area): string {
  const first = cellAddress(area.top, area.left);
  return area.height * area.width === 1 ? first : `${first}:${cellAddress(bottomOf(area) - 1, rightOf(area) - 1)}`;
}

/** A sheet's name as it stands in a formula. */
export const quoted = (sheet: string) => (/^[A-Za-z_]\w*$/.test(sheet) ? sheet : `'${sheet.replaceAll("'", "''")}'`);

export const overlap = (a: Area, b: Area) =>
  a.top < bottomOf(b) && b.top < bottomOf(a) && a.left < rightOf(b) && b.left < rightOf(a);

export function bounding(a: Area, b: Area): Area {
  const [top, left] = [Math.min(a.top, b.top), Math.min(a.left, b.left)];
  return {
    top,
    left,
    height: Math.max(bottomOf(a), bottomOf(b)) - top,
    width: Math.max(rightOf(a), rightOf(b)) - left,
  };
}

export const contains = (outer: Area, inner: Area) => addressOf(bounding(outer, inner)) === addressOf(outer);
