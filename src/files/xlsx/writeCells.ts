import { isFormula, type Formula, type Region, type SheetCell } from "../../report/sheet";
import { columnLetters } from "../../workbook/address";
import { storedFormula } from "./storedFormula";
import { SharedStrings, Styles, type LookName } from "./writeStyles";
import { escapeText, escapeXml } from "./xml";

function cachedValue({ value }: Formula): { type: string; text: string } {
  if (typeof value === "boolean") return { type: "b", text: value ? "1" : "0" };
  if (typeof value !== "number") return { type: "str", text: escapeText(value ?? "") };
  return Number.isFinite(value) ? { type: "n", text: String(value) } : { type: "e", text: "#NUM!" };
}

/** Writes the cells of every sheet of one workbook, gathering their strings and styles. */
export class CellWriter {
  readonly strings = new SharedStrings();
  readonly styles = new Styles();
  usesDynamicArrays = false;
  private readonly known = new Map<string, number>();

  /** Row by row. Where regions overlap, the later one shows. */
  *rows(regions: readonly Region[]): Generator<string> {
    const byRow: Region[][] = [];
    for (const region of regions) region.cells.forEach((_, k) => (byRow[region.top + k] ??= []).push(region));
    for (const [row, crossing] of byRow.entries()) {
      if (!crossing) continue;
      const cells: string[] = [];
      for (const region of crossing) {
        const look = region.table && row === region.top ? "header" : region.style;
        region.cells[row - region.top].forEach((cell, k) => {
          const address = `${columnLetters(region.left + k)}${row + 1}`;
          cells[region.left + k] = this.cell(address, cell, this.style(look, region, k, cell));
        });
      }
      yield `<row r="${row + 1}">${cells.join("")}</row>`;
    }
  }

  private style(look: LookName, { formats, cells }: Region, column: number, cell: SheetCell): number {
    // Excel sets text to the left whatever its format, and the header above it follows.
    const below = look === "header" ? cells[1][column] : null;
    const overText = typeof (isFormula(below) ? below.value : below) === "string";
    const format = overText ? "text" : (formats[column] ?? "check");
    const holds = cell === null || cell === "" ? "nothing" : typeof cell === "string" ? "text" : "value";
    const key = look + format + holds;
    let index = this.known.get(key);
    if (index === undefined) this.known.set(key, (index = this.styles.indexOf(look, format, holds)));
    return index;
  }

  private cell(address: string, cell: SheetCell, style: number): string {
    const start = `<c r="${address}" s="${style}"`;
    if (cell === null || cell === "") return `${start}/>`;
    if (typeof cell === "string") return `${start} t="s"><v>${this.strings.placeOf(cell)}</v></c>`;
    if (typeof cell === "number" && Number.isFinite(cell)) return `${start}><v>${cell}</v></c>`;
    const { type, text } = cachedValue(isFormula(cell) ? cell : { formula: "", value: cell });
    if (!isFormula(cell)) return `${start} t="${type}"><v>${text}</v></c>`;
    const stored = storedFormula(cell.formula);
    this.usesDynamicArrays ||= stored.dynamic;
    const formula = stored.dynamic ? ` cm="1"><f t="array" ref="${address}">` : "><f>";
    return `${start} t="${type}"${formula}${escapeXml(stored.text)}</f><v>${text}</v></c>`;
  }
}
