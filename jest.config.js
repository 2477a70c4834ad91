const transform = {
  "\\.tsx?$": ["@swc/jest", { jsc: { target: "es2022", transform: { react: { runtime: "automatic" } } } }],
};

module.exports = {
  roots: ["<rootDir>/test", "<rootDir>/src"],
  testMatch: ["**/*.test.ts"],
  transform,
  reporters: ["default", "<rootDir>/scripts/countsReporter.js"],
  // Reaching Math through the sandbox is many times slower than the engine's own arithmetic.
  sandboxInjectedGlobals: ["Math"],
  testTimeout: 120_000,
};
