import { existsSync, readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { caseFolder } from "../support/books";
import { ma } from "../support/command";
import { describeWithRealFiles, realFile } from "../support/realFiles";

/** 0.01 bp on rates and test figures; one part in a million on money, and ten on the best estimate with MA. */
function tolerance(key: string, expected: number) {
  return Math.abs(expected) <= 2 ? 1e-6 : Math.abs(expected) * (key === "belWithMa" ? 1e-5 : 1e-6);
}

function differences(actual, expected, at: string[] = []): string[] {
  if (typeof expected === "object" && expected !== null) {
    return Object.keys(expected).flatMap((key) => differences(actual?.[key], expected[key], [...at, key]));
  }
  const numbers = typeof expected === "number" && typeof actual === "number";
  const agrees = numbers ? Math.abs(actual - expected) <= tolerance(at.at(-1)!, expected) : actual === expected;
  return agrees ? [] : [`${at.join(".")} is ${actual}, not ${expected}`];
}

function testRuns(folder: string) {
  for (const { args, expect: expected } of JSON.parse(readFileSync(path.join(folder, "expected.json"), "utf8"))) {
    const [command, ...flags] = args;
    test(`${path.basename(folder)}: ma ${args.join(" ")} agrees with the second implementation`, async () => {
      const located = flags.map((flag) => (flag.endsWith(".xlsx") ? path.join(folder, flag) : flag));
      const { status, error, json } = await ma(command, folder, "--json", ...located);
      expect(error).not.toMatch(/^Error/m);
      expect(differences(json, expected)).toEqual([]);
      const fails = [expected.test1, expected.test2, expected.test3].some((test) => test?.pass === false);
      if (expected.status === "infeasible" || fails) expect(status).toBe(1);
      else if (expected.status === "optimal") expect(status).toBe(0);
    });
  }
}

readdirSync(caseFolder(""))
  .map(caseFolder)
  .filter((folder) => existsSync(path.join(folder, "expected.json")))
  .forEach(testRuns);

describeWithRealFiles("the ECB's bonds on EIOPA's workbooks", () => {
  const folder = realFile("cases/euro-2020");
  if (existsSync(folder)) testRuns(folder);
});
