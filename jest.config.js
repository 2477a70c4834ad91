const transform = {
  "\\.tsx?$": ["@swc/jest", { jsc: { target: "es2022", transform: { react: { runtime: "automatic" } } } }],
};

module.exports = {
  roots: ["<rootDir>/test", "<rootDir>/src"],
  testMatch: ["**/*.test.ts"],
  transform,
  reporters: ["default", "<rootDir>/scripts/countsReporter.js"],
  // Looking a global up in jest's sandbox is many times slower than in Node, and numerical loops do little else.
  sandboxInjectedGlobals: ["Math", "Infinity", "Float64Array"],
  testTimeout: 120_000,
};
