const { spawnSync } = require("node:child_process");
const path = require("node:path");
const { aptInstall, findProgram, inProgramFolders } = require("./programs");

const NAMES = ["chromium", "google-chrome", "google-chrome-stable", "microsoft-edge", "chrome", "chromium-browser"];

/** The path of a Chromium, Chrome or Edge; MA_CHROMIUM chooses one. */
function findChromium() {
  return findProgram("MA_CHROMIUM", NAMES, [
    ...["Google Chrome", "Chromium", "Microsoft Edge"].map((app) => `/Applications/${app}.app/Contents/MacOS/${app}`),
    ...inProgramFolders("Google/Chrome/Application/chrome.exe"),
    ...inProgramFolders("Microsoft/Edge/Application/msedge.exe"),
    require("playwright-core").chromium.executablePath(),
  ]);
}

function installWithPlaywright() {
  const command = path.join(path.dirname(require.resolve("playwright-core/package.json")), "cli.js");
  spawnSync(process.execPath, [command, "install", "--no-shell", "chromium"], { stdio: "inherit" });
}

/** Finds or installs a Chromium. Debian's comes first, since it brings the libraries that it needs. */
function requireChromium() {
  if (!findChromium()) {
    console.log("Installing Chromium for the browser tests.");
    if (!aptInstall("chromium") || !findChromium()) installWithPlaywright();
  }
  const found = findChromium();
  if (found) return found;
  throw new Error("The browser tests need Chromium, Chrome or Edge. Install one, or set MA_CHROMIUM to its path.");
}

module.exports = { findChromium, requireChromium };
