const { version } = require("../package.json");

/** The address in manifest.xml, where `npm start` serves the add-in. */
const DEVELOPMENT_URL = "https://localhost:3000/";

/** The address of the folder that will hold the add-in, with a closing slash. Throws if Excel would not accept it. */
function folderUrl(text) {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url?.protocol !== "https:" || url.search || url.hash || url.username || url.password) {
    throw new Error(`"${text}" cannot host an add-in. Give a folder's address, such as https://tools.example.com/ma/.`);
  }
  return url.origin + url.pathname.replace(/\/*$/, "/");
}

/** The manifest for a copy at `url`. Office takes no version below 1, so release x.y.z is 1.x.y.z. */
function manifestFor(xml, url) {
  const folder = folderUrl(url).replaceAll("&", "&amp;");
  return xml
    .replaceAll(DEVELOPMENT_URL, () => folder)
    .replace(/(?<=<Version>)[^<]*/, `1.${version.replace(/[-+].*/, "")}`);
}

module.exports = { DEVELOPMENT_URL, folderUrl, manifestFor };
