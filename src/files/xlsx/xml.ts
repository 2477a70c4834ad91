export const DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';

/** Signs the files that are written here. Any program that saves one puts its own name in its place. */
export const APPLICATION = "matching-adjustment";

const OPEN_XML = "http://schemas.openxmlformats.org";
export const NAMESPACES = {
  sheet: `${OPEN_XML}/spreadsheetml/2006/main`,
  relationships: `${OPEN_XML}/officeDocument/2006/relationships`,
  drawing: `${OPEN_XML}/drawingml/2006/main`,
  chart: `${OPEN_XML}/drawingml/2006/chart`,
  sheetDrawing: `${OPEN_XML}/drawingml/2006/spreadsheetDrawing`,
  package: `${OPEN_XML}/package/2006`,
} as const;

const ENTITIES: Readonly<Record<string, string>> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

/** Control codes, halves of a surrogate pair and the two non-characters, none of which XML may hold. */
const FORBIDDEN = /[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu;

/** For formulas, names and chart text, which have no way to write a forbidden character. */
export function escapeXml(text: string): string {
  return text.replace(FORBIDDEN, " ").replace(/[&<>"]/g, (character) => ENTITIES[character]);
}

/** For a cell's text, which keeps every character by Excel's own escape, _x000A_. */
export function escapeText(text: string): string {
  const code = (character: string): string =>
    `_x${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}_`;
  return escapeXml(text.replace(/_(?=x[0-9A-Fa-f]{4})/g, code).replace(FORBIDDEN, code));
}

export function rgb(colour: string): string {
  return colour.slice(1).toUpperCase();
}
