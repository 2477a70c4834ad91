const { aptInstall, findProgram, inProgramFolders } = require("./programs");

/** The path of LibreOffice, which recalculates exported workbooks in the tests; MA_SOFFICE chooses one. */
function findLibreOffice() {
  return findProgram(
    "MA_SOFFICE",
    ["soffice", "libreoffice"],
    ["/Applications/LibreOffice.app/Contents/MacOS/soffice", ...inProgramFolders("LibreOffice/program/soffice.exe")],
  );
}

/** Finds LibreOffice, installing it where apt can. */
function obtainLibreOffice() {
  if (!findLibreOffice()) aptInstall("libreoffice-calc");
  return findLibreOffice();
}

module.exports = { findLibreOffice, obtainLibreOffice };
