const path = require("node:path");
const { bundle, root } = require("./base");

/** A bundle that holds the pane: its styles and sample quotes are text, and Fluent's icons are only those it uses. */
function paneBundle(name, folder, options) {
  const config = bundle(name, folder, options);
  const alias = { ...config.resolve.alias, "@fluentui/react-icons$": path.join(root, "taskpane/ui/icons.ts") };
  const asText = { test: /\.(css|csv)$/, type: "asset/source" };
  return { ...config, resolve: { ...config.resolve, alias }, module: { rules: [...config.module.rules, asText] } };
}

module.exports = { paneBundle };
