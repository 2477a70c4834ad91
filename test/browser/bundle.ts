import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, renameSync, rmSync, statSync } from "node:fs";
import path from "node:path";
import { promisify } from "node:util";

const ROOT = path.resolve(__dirname, "../..");
const BUILDS = path.join(ROOT, "node_modules/.cache/addin");
const SOURCES = ["src", "assets", "scripts", "manifest.xml", "webpack.config.js", "package.json", "package-lock.json"];
const AN_HOUR = 3_600_000;

/** Where the tested build believes itself to be hosted. */
export const HOSTED_AT = "https://tools.example.com/ma/";

function filesUnder(place: string): string[] {
  return statSync(place).isFile() ? [place] : readdirSync(place).flatMap((name) => filesUnder(path.join(place, name)));
}

async function build(): Promise<string> {
  const stamps = SOURCES.flatMap((name) => filesUnder(path.join(ROOT, name))).map(
    (file) => file + statSync(file).mtimeMs,
  );
  const folder = path.join(BUILDS, createHash("sha256").update(stamps.join()).digest("hex").slice(0, 16));
  if (existsSync(folder)) return folder;
  mkdirSync(BUILDS, { recursive: true });
  for (const old of readdirSync(BUILDS).map((name) => path.join(BUILDS, name))) {
    const made = statSync(old, { throwIfNoEntry: false })?.mtimeMs ?? 0;
    if (made < Date.now() - AN_HOUR) rmSync(old, { recursive: true, force: true });
  }
  const draft = `${folder}-${process.pid}`;
  await promisify(execFile)(process.execPath, ["scripts/build.js", "--url", HOSTED_AT, "--out", draft], { cwd: ROOT });
  // Another test file may have finished the same build meanwhile.
  if (existsSync(folder)) rmSync(draft, { recursive: true });
  else renameSync(draft, folder);
  return folder;
}

let built: Promise<string> | undefined;

/** The folder that `npm run build` makes, built once for each state of the sources. MA_BUNDLE names one ready made. */
export function productionBundle(): Promise<string> {
  return (built ??= process.env.MA_BUNDLE ? Promise.resolve(path.resolve(process.env.MA_BUNDLE)) : build());
}
