// Finds and installs the programs, outside npm, that the tests drive.
const { spawnSync } = require("node:child_process");
const { existsSync } = require("node:fs");
const path = require("node:path");

/** The program that an environment variable names, or else the first found on PATH or in its usual places. */
function findProgram(setting, names, places) {
  const chosen = process.env[setting];
  if (chosen && !existsSync(chosen)) throw new Error(`${setting} is set to ${chosen}, which does not exist.`);
  const folders = (process.env.PATH ?? "").split(path.delimiter).filter(Boolean);
  const suffix = process.platform === "win32" ? ".exe" : "";
  const onPath = names.flatMap((name) => folders.map((folder) => path.join(folder, name + suffix)));
  return chosen || [...onPath, ...places].find((file) => existsSync(file));
}

/** A path under each of the folders where Windows keeps programs. */
function inProgramFolders(file) {
  const folders = ["ProgramFiles", "ProgramFiles(x86)", "LOCALAPPDATA"].map((name) => process.env[name]);
  return folders.filter(Boolean).map((folder) => path.join(folder, file));
}

/** Installs Debian packages where that needs no password, and says whether it did. */
function aptInstall(...packages) {
  if (process.platform !== "linux") return false;
  const apt = (...args) => {
    const command = [...(process.getuid() === 0 ? [] : ["sudo", "-n"]), "apt-get", "-qq", ...args];
    const env = { ...process.env, DEBIAN_FRONTEND: "noninteractive" };
    return spawnSync(command[0], command.slice(1), { stdio: "inherit", env }).status === 0;
  };
  apt("update");
  return apt("install", "-y", "--no-install-recommends", ...packages);
}

module.exports = { aptInstall, findProgram, inProgramFolders };
