import { execFileSync, execSync, spawnSync } from "node:child_process";
import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import path from "node:path";
import project from "../../package.json";
import { caseFolder } from "../support/books";
import { scratchFolder } from "../support/command";

const root = path.resolve(__dirname, "../..");
const at = scratchFolder();
const installed = at("node_modules", project.name);
const command = path.join(installed, project.bin.ma);
const node = (...args: string[]) =>
  execFileSync(process.execPath, args, { cwd: at(), encoding: "utf8", stdio: "pipe" });

// Unpacked beside its runtime dependencies alone, as npm would install it, but with no network.
beforeAll(() => {
  execSync(`npm pack --silent --ignore-scripts=false --pack-destination "${at()}"`, { cwd: root });
  mkdirSync(installed, { recursive: true });
  execFileSync("tar", ["-xzf", `../../${project.name}-${project.version}.tgz`, "--strip-components=1"], {
    cwd: installed,
  });
  for (const name of Object.keys(project.dependencies)) {
    mkdirSync(path.dirname(at("node_modules", name)), { recursive: true });
    symlinkSync(path.join(root, "node_modules", name), at("node_modules", name), "junction");
  }
  node(command, "template", "--sample");
});

test("the packed command gives its exit status, and runs scenarios on threads", () => {
  const run = (...args: string[]) => spawnSync(process.execPath, [command, ...args], { cwd: at(), encoding: "utf8" });
  expect(JSON.parse(run("optimise", caseFolder("plain"), "--json").stdout).ma).toBeCloseTo(0.005918473722, 6);
  expect(run("check", caseFolder("allocated")).status).toBe(1);
  expect(run("check", "none.xlsx").status).toBe(2);
  run("template", "scenarios.xlsx", "--sample", "scenarios");
  const scenarios = run("scenarios", "scenarios.xlsx", "--threads", "2", "--json");
  expect(scenarios.stderr).not.toMatch(/^Error/m);
  expect(JSON.parse(scenarios.stdout).scenarios.length).toBeGreaterThan(1);
});

test("output far larger than a pipe's buffer arrives whole", () => {
  const rows = Array.from({ length: 4000 }, (_, k) => `Cash line ${k},Cash,1000000,1`);
  writeFileSync(at("cash.csv"), ["ID,Sector,Market value,Current A", ...rows].join("\n"));
  const { stdout } = spawnSync(process.execPath, [
    command,
    "check",
    caseFolder("plain"),
    "--assets",
    at("cash.csv"),
    "--json",
  ]);
  expect(stdout.length).toBeGreaterThan(4 * 65_536);
  expect(JSON.parse(stdout.toString()).allocation).toHaveLength(4000);
});

test("the packed library type-checks, and runs by import and by require", () => {
  writeFileSync(
    at("use.mts"),
    `import { analyse, InputError, readWorkbook, reportText, writeWorkbook, type Report } from "matching-adjustment";
    export async function use(bytes: Uint8Array): Promise<unknown[]> {
      const book = readWorkbook({ name: "sample.xlsx", bytes });
      const report: Report = await analyse("optimise", book, { sheets: true });
      const again = await analyse("optimise", readWorkbook({ name: "result.xlsx", bytes: writeWorkbook("optimise", book, report) }));
      // @ts-expect-error There is no such table.
      const failure = await analyse("optimise", { tables: { Nothing: book.tables.Assets } }).catch((error) => error);
      return [report.json.status, again.json.ma === report.json.ma, reportText(report).includes(" bp"), failure instanceof InputError];
    }`,
  );
  node(
    require.resolve("typescript/bin/tsc"),
    "use.mts",
    "--strict",
    "--module",
    "nodenext",
    "--target",
    "es2022",
    "--lib",
    "es2022",
  );
  const use =
    'import("./use.mjs").then(({ use }) => use(fs.readFileSync("sample.xlsx"))).then(JSON.stringify).then(console.log)';
  expect(JSON.parse(node("-e", use))).toEqual(["optimal", true, true, true]);
  expect(JSON.parse(node("-p", 'JSON.stringify(Object.keys(require("matching-adjustment")).sort())'))).toEqual([
    "InputError",
    "Refusal",
    "analyse",
    "importTable",
    "readWorkbook",
    "reportText",
    "writeWorkbook",
  ]);
});
