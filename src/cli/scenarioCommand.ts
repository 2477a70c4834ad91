import { InvalidArgumentError, Option } from "commander";
import type { CommandExtension } from "./extension";
import type { ScenarioFlags, Shard } from "./scenarioRun";

function parseShard(text: string): Shard {
  const [, part, of] = (/^(\d+)\/(\d+)$/.exec(text) ?? []).map(Number);
  if (!(part >= 1 && part <= of)) throw new InvalidArgumentError("Use a form such as 3/20, counting from 1.");
  return { part, of };
}

function parseThreads(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError("Use a whole number from 1.");
  return Number(text);
}

export const scenarioCommand: CommandExtension = {
  addOptions(command): void {
    const join = new Option("--join <files...>", "report on the checkpoints of all the slices, and run nothing");
    command
      .option("--shard <part/of>", "run one slice of the scenarios, such as 3/20", parseShard)
      .option("--checkpoint <file>", "keep each result in this file as it finishes, and resume from it")
      .addOption(join.conflicts(["shard", "checkpoint"]))
      .option("--threads <count>", "how many scenarios to run at once (default: one for each core)", parseThreads);
  },
  async run(book, request, options) {
    const { runScenarios } = await import("./scenarioRun");
    return runScenarios(book, request, options as ScenarioFlags);
  },
};
