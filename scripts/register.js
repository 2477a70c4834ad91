// Lets Node run the TypeScript sources as they stand: node -r ./scripts/register.js file.ts
const { transformFileSync } = require("@swc/core");

require.extensions[".ts"] = (module, file) => {
  const options = { jsc: { target: "es2022" }, module: { type: "commonjs" }, sourceMaps: "inline" };
  module._compile(transformFileSync(file, options).code, file);
};
