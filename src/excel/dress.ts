import type { Guide, Sheet } from "../report/sheet";
import { insist, rangeAt } from "./requests";

const LONGEST_PROMPT = 255;

/** Excel takes widths in points. A character of its default font is 7 pixels, and a column has 5 to spare. */
function points(characters: number): number {
  return (7 * characters + 5) * 0.75;
}

function addGuide(sheet: Excel.Worksheet, { area, note, choices }: Guide): void {
  const validation = rangeAt(sheet, area).dataValidation;
  if (choices) {
    validation.rule = { list: { inCellDropDown: true, source: choices.join(",") } };
    // The readers accept more spellings than a list shows.
    validation.errorAlert = { showAlert: false, style: "Information", title: "", message: "" };
  }
  if (note) validation.prompt = { showPrompt: true, title: "", message: note.slice(0, LONGEST_PROMPT) };
}

/** Column widths, frozen rows, prompts and drop-down lists. */
export function dress({ name, widths, frozenRows, guides }: Sheet): Promise<void> {
  return insist((context) => {
    const sheet = context.workbook.worksheets.getItem(name);
    widths.forEach((width, left) => {
      rangeAt(sheet, { top: 0, left, height: 1, width: 1 }).format.columnWidth = points(width);
    });
    sheet.freezePanes.unfreeze();
    if (frozenRows > 0) sheet.freezePanes.freezeRows(frozenRows);
    sheet.getRange().dataValidation.clear();
    for (const guide of guides) addGuide(sheet, guide);
  });
}
