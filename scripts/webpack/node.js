const fs = require("node:fs");
const path = require("node:path");
const webpack = require("webpack");
const { bundle } = require("./base");
const { notices } = require("./plugins");

const markExecutable = (compiler) =>
  compiler.hooks.afterEmit.tap("executable", () => fs.chmodSync(path.join(compiler.outputPath, "volcell.js"), 0o755));

// Node reads these from disk, so readable stack traces are worth more than size.
const onNode = { target: "node20", optimization: { minimize: false } };

const cli = bundle("cli", "dist/cli", {
  ...onNode,
  entry: { volcell: "./cli/main.ts" },
  plugins: [
    new webpack.BannerPlugin({ banner: "#!/usr/bin/env node", raw: true, include: "volcell.js" }),
    markExecutable,
    notices(),
  ],
});

const lib = bundle("lib", "dist/lib", {
  ...onNode,
  entry: { index: "./functions/library.ts" },
  output: { library: { type: "commonjs-static" } },
  plugins: [notices()],
});

module.exports = { cli, lib };
