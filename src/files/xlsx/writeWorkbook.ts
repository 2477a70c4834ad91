import { Refusal } from "../../engine/refusal";
import { RESULT_MARK, type Sheet } from "../../report/sheet";
import { absoluteAddress } from "../../workbook/address";
import { SHEET_COLUMNS, SHEET_ROWS } from "./reference";
import { DYNAMIC_ARRAY_METADATA } from "./storedFormula";
import { CellWriter } from "./writeCells";
import { Part } from "./writePackage";
import { LONGEST_LABEL, writeSheet } from "./writeSheet";
import { APPLICATION, escapeXml, NAMESPACES } from "./xml";

export interface WorkbookOptions {
  /** The analysis whose results these are, kept with their mark so that the add-in knows what a rerun replaces. */
  readonly analysis?: string;
}

const LISTS = "MA lists";

export function fitsInExcel({ regions }: Sheet): boolean {
  return regions.every(
    ({ top, left, cells }) =>
      top + cells.length <= SHEET_ROWS && cells.every((row) => left + row.length <= SHEET_COLUMNS),
  );
}

function checkNames(what: string, names: readonly string[], valid: RegExp): void {
  const taken = new Set<string>();
  for (const name of names) {
    if (!valid.test(name)) throw new Refusal(`Excel does not allow "${name}" as the name of a ${what}.`);
    if (taken.has(name.toLowerCase())) throw new Refusal(`A workbook cannot hold two ${what}s named "${name}".`);
    taken.add(name.toLowerCase());
  }
}

/** Each of these faults would make Excel call the file damaged. */
function checkSheets(sheets: readonly Sheet[]): void {
  if (sheets.length === 0) throw new Refusal("A workbook needs at least one sheet.");
  const names = sheets.map(({ name }) => name);
  checkNames("sheet", names, /^(?!')[^\\/?*[\]:\p{Cc}]{1,31}(?<!')$/u);
  const tables = sheets.flatMap(({ regions }) => regions.flatMap(({ table }) => table ?? []));
  checkNames("table", tables, /^(?![A-Za-z]{1,3}\d+$)[A-Za-z_][\w.]{1,254}$/);
  const large = sheets.find((sheet) => !fitsInExcel(sheet));
  if (large) throw new Refusal(`The sheet ${large.name} has more rows or columns than Excel allows.`);
}

/** Choices that cannot be written out in a rule go down the columns of a hidden sheet. */
class Lists {
  private readonly lists: (readonly string[])[] = [];

  readonly formula = (choices: readonly string[]): string => {
    const joined = choices.join(",");
    if (joined.length <= LONGEST_LABEL && !choices.some((choice) => /[,"]/.test(choice))) return `"${joined}"`;
    const left = this.lists.push(choices) - 1;
    return `'${LISTS}'!${absoluteAddress({ top: 0, left, height: choices.length, width: 1 })}`;
  };

  sheets(): Sheet[] {
    const regions = this.lists.map(
      (choices, left) =>
        ({ top: 0, left, cells: choices.map((each) => [each]), style: "label", formats: ["text"] }) as const,
    );
    const sheet = { name: LISTS, role: "input", regions, charts: [], guides: [], widths: [], frozenRows: 0 } as const;
    return regions.length > 0 ? [sheet] : [];
  }
}

function resultMarks(sheets: readonly Sheet[], analysis?: string): string {
  const marks = sheets.map(({ name, role }, k) => {
    if (role === "input") return "";
    const comment = analysis && role === "result" ? ` comment="${escapeXml(`${analysis}: ${name}`)}"` : "";
    const cell = escapeXml(`'${name.replaceAll("'", "''")}'!$A$1`);
    return `<definedName name="${RESULT_MARK}"${comment} localSheetId="${k}">${cell}</definedName>`;
  });
  return marks.some(Boolean) ? `<definedNames>${marks.join("")}</definedNames>` : "";
}

/** The bytes of an .xlsx file that holds these sheets, in this order, and opens at the first. */
export function writeWorkbook(sheets: readonly Sheet[], options: WorkbookOptions = {}): Uint8Array {
  checkSheets(sheets);
  const file = new Part();
  const workbook = file.add("officeDocument");
  const cells = new CellWriter();
  const lists = new Lists();
  const addSheet = (sheet: Sheet, hidden: boolean): string => {
    const part = workbook.add("worksheet");
    writeSheet(part, sheet, { cells, selected: part.number === 1, listFormula: lists.formula });
    const state = hidden ? ' state="hidden"' : "";
    return `<sheet name="${escapeXml(sheet.name)}" sheetId="${part.number}"${state} r:id="${part.id}"/>`;
  };
  const shown = sheets.map((sheet) => addSheet(sheet, false));
  const hidden = lists.sheets().map((sheet) => addSheet(sheet, true));

  workbook.add("styles").write(cells.styles.xml());
  workbook.add("sharedStrings").write(cells.strings.pieces());
  if (cells.usesDynamicArrays) workbook.add("sheetMetadata").write(DYNAMIC_ARRAY_METADATA);
  workbook.write(
    `<workbook xmlns="${NAMESPACES.sheet}" xmlns:r="${NAMESPACES.relationships}">` +
      `<fileVersion appName="${APPLICATION}"/><workbookPr/>` +
      '<bookViews><workbookView xWindow="0" yWindow="0" windowWidth="28800" windowHeight="16000" tabRatio="850"/></bookViews>' +
      `<sheets>${[...shown, ...hidden].join("")}</sheets>${resultMarks(sheets, options.analysis)}` +
      '<calcPr calcId="191029" fullCalcOnLoad="1"/></workbook>',
  );
  return file.zip();
}
