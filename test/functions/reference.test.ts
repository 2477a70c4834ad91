import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import path from "node:path";

const root = path.join(__dirname, "../..");

test("docs/functions.md is what `npm run reference` writes from Excel's help", () => {
  const written = execFileSync(process.execPath, ["scripts/reference.js", "--print"], { cwd: root, encoding: "utf8" });
  expect(written).toContain("## MA.OPTIMISE");
  expect(readFileSync(path.join(root, "docs/functions.md"), "utf8").replaceAll("\r", "")).toBe(written);
});
