// `npm test`: every test, the browser ones too. Further arguments go to jest.
const { requireChromium } = require("./chromium");
const { obtainLibreOffice } = require("./libreOffice");
const { runNode, runScript } = require("./packages");

runScript(() => {
  process.env.MA_CHROMIUM = requireChromium();
  if (!obtainLibreOffice()) {
    const message = "LibreOffice was not found. Install it, or set MA_SOFFICE to its path";
    if (process.env.CI) throw new Error(`${message}.`);
    console.warn(`${message}, to run the tests that recalculate workbooks.`);
  }
  return runNode("node_modules/jest/bin/jest.js", ...process.argv.slice(2));
});
