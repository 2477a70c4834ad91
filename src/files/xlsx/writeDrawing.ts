import type { Sheet } from "../../report/sheet";
import { chartXml } from "./writeChart";
import type { Part } from "./writePackage";
import { escapeXml, NAMESPACES } from "./xml";

function corner(element: string, row: number, column: number): string {
  const position = `<xdr:col>${column}</xdr:col><xdr:colOff>0</xdr:colOff><xdr:row>${row}</xdr:row><xdr:rowOff>0</xdr:rowOff>`;
  return `<xdr:${element}>${position}</xdr:${element}>`;
}

/** A sheet's charts, named as the add-in names its own so that a run in Excel replaces them. */
export function writeDrawing(part: Part, sheet: Sheet): void {
  const anchors = sheet.charts.map((chart, k) => {
    const { top, left, height, width } = chart.place;
    const { id } = part.add("chart").write(chartXml(chart, sheet));
    return (
      `<xdr:twoCellAnchor editAs="oneCell">${corner("from", top, left)}${corner("to", top + height, left + width)}` +
      '<xdr:graphicFrame macro=""><xdr:nvGraphicFramePr>' +
      `<xdr:cNvPr id="${k + 2}" name="MA chart ${k + 1}" descr="${escapeXml(chart.title)}"/>` +
      '<xdr:cNvGraphicFramePr/></xdr:nvGraphicFramePr><xdr:xfrm><a:off x="0" y="0"/><a:ext cx="0" cy="0"/></xdr:xfrm>' +
      `<a:graphic><a:graphicData uri="${NAMESPACES.chart}">` +
      `<c:chart xmlns:c="${NAMESPACES.chart}" xmlns:r="${NAMESPACES.relationships}" r:id="${id}"/>` +
      "</a:graphicData></a:graphic></xdr:graphicFrame><xdr:clientData/></xdr:twoCellAnchor>"
    );
  });
  part.write(
    `<xdr:wsDr xmlns:xdr="${NAMESPACES.sheetDrawing}" xmlns:a="${NAMESPACES.drawing}">${anchors.join("")}</xdr:wsDr>`,
  );
}
