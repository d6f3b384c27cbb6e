const fs = require("node:fs");
const path = require("node:path");
const webpack = require("webpack");
const { root } = require("./base");
const { paneBundle } = require("./pane");
const { emitFiles, hostFiles, minifier, notices, readText } = require("./plugins");

/** The address in manifest.xml. */
const LOCAL_ADDRESS = "https://localhost:3000";
const ICONS = [16, 32, 64, 80].map((size) => `icon-${size}.png`);

const excel = paneBundle("excel", "dist/excel", {
  // Excel for Mac runs the system's Safari, which may be some years old.
  syntax: "es2020",
  target: ["web", "es2020"],
  entry: { functions: "./taskpane/excel/page.ts" },
  // The manifest names functions.js. Hashes keep a cached one from meeting another release's parts.
  output: { chunkFilename: "[name].[contenthash:8].js" },
  // One file for the worker and one for the pane.
  optimization: { minimizer: [minifier()], splitChunks: false },
  plugins: [
    new webpack.DefinePlugin({
      FUNCTION_NAMES: webpack.DefinePlugin.runtimeValue(() => JSON.stringify(hostFiles().FUNCTION_NAMES), []),
    }),
    emitFiles(() => ({
      ...hostFiles().excelFiles(LOCAL_ADDRESS),
      ...Object.fromEntries(ICONS.map((icon) => [icon, fs.readFileSync(path.join(root, "assets", icon))])),
      "index.html": readText("taskpane/excel/page.html"),
      "manifest.xml": readText("manifest.xml"),
    })),
    notices(),
  ],
});

module.exports = { excel, LOCAL_ADDRESS };
