import { setFlagsFromString } from "node:v8";
import { describeFault, EXIT } from "./exit";

// By default V8 spends a third of a short run optimising parts of HiGHS that will not run again.
setFlagsFromString("--wasm-tiering-budget=50000000");

process.on("uncaughtException", (error) => {
  process.stderr.write(`${describeFault(error).join("\n")}\n`);
  process.exit(EXIT.fault);
});

for (const stream of [process.stdout, process.stderr]) {
  stream.on("error", ({ code, message }: NodeJS.ErrnoException) => {
    // A reader such as `head` may stop listening; a full disk must not pass for a whole result.
    if (code === "EPIPE") return;
    if (stream === process.stdout) process.stderr.write(`Error: The result could not be written: ${message}\n`);
    process.exit(EXIT.fault);
  });
}

// The process ends by itself, as process.exit would cut short what a pipe has yet to take.
void import("./program").then(async ({ runCommand }) => {
  process.exitCode = await runCommand(process.argv.slice(2), {
    out: (text) => process.stdout.write(text),
    error: (text) => process.stderr.write(text),
    columns: process.stderr.isTTY ? process.stderr.columns : undefined,
  });
});
