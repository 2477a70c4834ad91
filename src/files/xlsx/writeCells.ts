import { isFormula, type Formula, type Region, type SheetCell } from "../../report/sheet";
import { columnLetters } from "../../workbook/address";
import { storedFormula } from "./storedFormula";
import { SharedStrings, Styles, type Alignment, type LookName } from "./writeStyles";
import { escapeText, escapeXml } from "./xml";

function cachedValue({ value }: Formula): { type: string; text: string } {
  if (typeof value === "boolean") return { type: "b", text: value ? "1" : "0" };
  if (typeof value !== "number") return { type: "str", text: escapeText(value ?? "") };
  return Number.isFinite(value) ? { type: "n", text: String(value) } : { type: "e", text: "#NUM!" };
}

/** A header is set like the cells below it. */
function alignmentOf(look: LookName, { left, cells, formats }: Region, column: number, cell: SheetCell): Alignment {
  const model = look === "header" ? cells[1][column] : cell;
  const value = isFormula(model) ? model.value : model;
  const blankText = look === "header" && value == null && ["text", "check"].includes(formats[column]);
  if (typeof value === "string" || blankText) return left + column > 0 ? "indented" : "natural";
  return look === "header" ? "right" : "natural";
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

  private style(look: LookName, region: Region, column: number, cell: SheetCell): number {
    const format = region.formats[column] ?? "check";
    const holds = cell === null || cell === "" ? "nothing" : typeof cell === "string" ? "text" : "value";
    const alignment = alignmentOf(look, region, column, cell);
    const key = look + format + holds + alignment;
    let index = this.known.get(key);
    if (index === undefined) this.known.set(key, (index = this.styles.indexOf(look, format, holds, alignment)));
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
