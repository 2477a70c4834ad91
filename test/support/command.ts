import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { runCommand } from "../../src/cli/program";

/** Runs `ma` in this process. */
export async function ma(...args: string[]) {
  let out = "";
  let error = "";
  const status = await runCommand(args, { out: (text) => (out += text), error: (text) => (error += text) });
  return { status, out, error, json: out.startsWith("{") ? JSON.parse(out) : undefined };
}

/** A folder that lasts for one test file. Gives a function from names to paths in it. */
export function scratchFolder() {
  const folder = mkdtempSync(path.join(tmpdir(), "ma-"));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return (...names: string[]) => path.join(folder, ...names);
}
