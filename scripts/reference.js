// Writes docs/functions.md from the JSDoc that is also Excel's help: npm run reference. With --print it only prints it.
const { readdirSync, readFileSync, writeFileSync } = require("node:fs");
const path = require("node:path");
const { parseTree } = require("custom-functions-metadata");
const prettier = require("prettier");
const ts = require("typescript");

const here = (...parts) => path.join(__dirname, "..", ...parts);
const oneLine = (text) => text.replace(/\s+/g, " ").trim();
const anchor = (name) => `#ma${name.toLowerCase()}`;

/** The tags that Excel has no use for, by function. */
function tagsOf(source, file) {
  const declarations = ts.createSourceFile(file, source, ts.ScriptTarget.Latest, true).statements;
  const tagged = declarations.filter(ts.isFunctionDeclaration).map((declaration) => {
    const tags = ts.getJSDocTags(declaration);
    return Object.fromEntries(
      tags.map((tag) => [tag.tagName.text, oneLine(ts.getTextOfJSDocComment(tag.comment) ?? "")]),
    );
  });
  return new Map(
    tagged.filter((tags) => "customfunction" in tags).map((tags) => [tags.customfunction.split(" ")[0], tags]),
  );
}

/** Each function as Microsoft's generator reads it for Excel, with its other tags. */
function customFunctions() {
  const files = readdirSync(here("src/functions")).filter((file) => file.endsWith(".ts"));
  return files
    .flatMap((file) => {
      const source = readFileSync(here("src/functions", file), "utf8");
      const { functions, extras } = parseTree(source, file);
      const errors = extras.flatMap((extra) => extra.errors);
      if (errors.length > 0) throw new Error(`${file}: ${errors.join("\n")}`);
      const tags = tagsOf(source, file);
      return functions.map((each) => ({ ...tags.get(each.id), ...each, description: oneLine(each.description) }));
    })
    .sort((x, y) => x.name.localeCompare(y.name, "en"));
}

function sectionOf({ name, description, parameters, returns, remarks, example }) {
  const shown = ({ name, optional }) => (optional ? `[${name}]` : name);
  const rows = parameters.map((each) => `| \`${shown(each)}\` | ${oneLine(each.description)} |`);
  return [
    `## MA.${name}`,
    description,
    `\`\`\`text\nMA.${name}(${parameters.map(shown).join(", ")})\n\`\`\``,
    ["| Argument | What to give |", "|-|-|", ...rows].join("\n"),
    [returns && `**Result.** ${returns}`, remarks].filter(Boolean).join(" "),
    example && `\`\`\`text\n${example}\n\`\`\``,
  ].filter(Boolean);
}

async function writeReference() {
  const functions = customFunctions();
  const index = functions.map(({ name, description }) => `| [MA.${name}](${anchor(name)}) | ${description} |`);
  const opening = readFileSync(here("scripts/referenceOpening.md"), "utf8");
  const page = [
    "<!-- Written by `npm run reference`. Edit the JSDoc in src/functions, or scripts/referenceOpening.md. -->",
    opening.replace("<!-- index -->", () => ["| Function | What it gives |", "|-|-|", ...index].join("\n")),
    ...functions.flatMap(sectionOf),
  ];
  const text = await prettier.format(page.join("\n\n"), { parser: "markdown" });
  if (process.argv.includes("--print")) process.stdout.write(text);
  else writeFileSync(here("docs/functions.md"), text);
}

writeReference().catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
