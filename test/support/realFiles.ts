import { existsSync } from "node:fs";
import path from "node:path";

/** Other publishers' files are not part of the project. Tests find them here, or beside the checkout. */
const folder = process.env.MA_REAL_FILES ?? path.resolve(__dirname, "../../../shared");

export const realFile = (...parts: string[]) => path.join(folder, ...parts);

/** `describe` where the real files are at hand; otherwise a skip that says why. */
export function describeWithRealFiles(name: string, body: () => void) {
  if (existsSync(realFile("data"))) return describe(name, body);
  process.stderr.write(`Skipped "${name}": it needs other publishers' files. Set MA_REAL_FILES to their folder.\n`);
  return describe.skip(name, body);
}
