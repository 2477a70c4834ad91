const transform = {
  "\\.tsx?$": ["@swc/jest", { jsc: { target: "es2022", transform: { react: { runtime: "automatic" } } } }],
};

module.exports = {
  roots: ["<rootDir>/test", "<rootDir>/src"],
  testMatch: ["**/*.test.ts"],
  transform,
  reporters: ["default", "<rootDir>/scripts/countsReporter.js"],
  testTimeout: 120_000,
};
