import { strToU8, zipSync } from "fflate";

const MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
const RELATED = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

/** The bytes of a workbook whose one sheet, Assets, has these rows, written by hand to ECMA-376. */
export function workbookOfXml(rows: string, { afterSheets = "", level = 6 as 0 | 6, prefix = "" } = {}) {
  const links = (type: string, target: string) =>
    `<Relationships><Relationship Id="r1" Type="${RELATED}/${type}" Target="${target}"/></Relationships>`;
  const sheet = `<worksheet xmlns${prefix && `:${prefix}`}="${MAIN}"><sheetData>${rows}</sheetData></worksheet>`;
  const parts = {
    "_rels/.rels": links("officeDocument", "/xl/workbook.xml"),
    "xl/workbook.xml": `<workbook xmlns="${MAIN}" xmlns:r="${RELATED}"><sheets><sheet name="Assets" sheetId="1" r:id="r1"/></sheets>${afterSheets}</workbook>`,
    "xl/_rels/workbook.xml.rels": links("worksheet", "worksheets/sheet1.xml"),
    "xl/worksheets/sheet1.xml": prefix ? sheet.replace(/<(\/?)/g, `<$1${prefix}:`) : sheet,
  };
  return zipSync(Object.fromEntries(Object.entries(parts).map(([path, xml]) => [path, strToU8(xml)])), { level });
}
