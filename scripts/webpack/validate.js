const { bundle } = require("./base");

module.exports = bundle("validate", ".cache/validate", {
  target: "node20",
  entry: { main: "./bench/validate/main.ts" },
  optimization: { minimize: false },
});
