const { bundle } = require("./base");

// Bundled as the product is, so that the timings are the product's.
module.exports = bundle("bench", ".cache/bench", {
  target: "node20",
  entry: { main: "./bench/main.ts" },
  optimization: { minimize: false },
});
