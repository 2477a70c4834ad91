// `npm run bench`: installs the packages if need be, and runs bench/index.ts with any further arguments.
const { runNode, runScript } = require("./packages");

runScript(() => runNode("-r", "./scripts/register.js", "bench/index.ts", ...process.argv.slice(2)));
