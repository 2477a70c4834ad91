// Writes the two templates in assets/: npm run templates
import { writeFileSync } from "node:fs";
import path from "node:path";
import { writeWorkbook } from "../src/files/xlsx/writeWorkbook";
import { blankSheets, workedSheets } from "../src/samples/templates";

writeFileSync(path.join(__dirname, "../assets/template-blank.xlsx"), writeWorkbook(blankSheets()));
writeFileSync(path.join(__dirname, "../assets/template-worked.xlsx"), writeWorkbook(workedSheets()));
