import type { Sheet } from "../../report/sheet";
import { withSheets } from "../../samples/book";
import { sampleSheets } from "../../samples/portfolio";
import { firmSheet, shockedSheet } from "../capital/sample";
import { marketSheet } from "../restore/sample";

export function frontierSample(): Sheet[] {
  return withSheets(sampleSheets(), marketSheet(), firmSheet(), shockedSheet());
}
