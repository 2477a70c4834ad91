import ExcelJS from "exceljs";

/** An .xlsx file written by exceljs, which shares no code with the project's reader. */
export async function workbookFile(
  name: string,
  sheets: Record<string, unknown[][]>,
  change?: (book: ExcelJS.Workbook) => void,
) {
  const book = new ExcelJS.Workbook();
  for (const [title, rows] of Object.entries(sheets)) book.addWorksheet(title).addRows(rows);
  change?.(book);
  return { name, bytes: new Uint8Array(await book.xlsx.writeBuffer()) };
}

/** A workbook as exceljs reads it. */
export function openWithExcelJs(bytes: Uint8Array) {
  return new ExcelJS.Workbook().xlsx.load(Buffer.from(bytes) as never);
}
