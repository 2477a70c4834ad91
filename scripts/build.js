// Builds the add-in as a static folder: npm run build -- --url https://tools.example.com/ma/ [--out FOLDER]
const path = require("node:path");
const { parseArgs, promisify } = require("node:util");
const { DEVELOPMENT_URL, folderUrl } = require("./buildManifest");

async function build() {
  const { values } = parseArgs({ options: { url: { type: "string" }, out: { type: "string" } } });
  const url = folderUrl(values.url ?? DEVELOPMENT_URL);
  const config = await require("../webpack.config")({ url, out: values.out });
  // A folder that the user names may hold other things.
  config.output.clean = values.out ? { keep: (file) => !file.startsWith("parts") } : true;
  const compiler = require("webpack")(config);
  const stats = await promisify(compiler.run.bind(compiler))();
  await promisify(compiler.close.bind(compiler))();
  if (stats.hasErrors()) throw new Error(stats.toString("errors-only"));
  if (stats.hasWarnings()) console.warn(stats.toString("errors-warnings"));
  console.log(`Built ${config.output.path}.`);
  console.log(`Copy its contents to ${url} and deploy ${path.join(config.output.path, "manifest.xml")}.`);
  if (!values.url) console.log("That address is for development. For any other, add: -- --url https://...");
}

build().catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
