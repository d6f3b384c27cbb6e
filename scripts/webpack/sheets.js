const zlib = require("node:zlib");
const { bundle } = require("./base");
const { paneBundle } = require("./pane");
const { emitFiles, hostFiles, minifier, notices, readText } = require("./plugins");

/** The one global that the engine's file declares. The underscore keeps it private in Apps Script. */
const ENGINE = "Volcell_";
const LINE = /.{1,2000}/g;

/** Moves each script into its place in the page. */
function sidebarPage(compilation) {
  return readText("taskpane/sheets/sidebar.html").replace(/<div hidden id="(.+?)">/g, (tag, name) => {
    const packed = zlib.gzipSync(compilation.getAsset(name).source.buffer(), { level: 9 }).toString("base64");
    compilation.deleteAsset(name);
    return `${tag}\n${packed.replace(LINE, "$&\n")}`;
  });
}

// Two builds share the folder, so neither may clean it. Their files have fixed names.
const FOLDER = "dist/sheets";

const sheets = bundle("sheets", FOLDER, {
  // Apps Script has no class fields, and its editor refuses to save them.
  syntax: "es2019",
  target: "es2019",
  entry: { engine: "./taskpane/sheets/server.ts" },
  output: { clean: false, chunkFormat: false, library: { type: "var", name: ENGINE } },
  optimization: { minimizer: [minifier({ ecma: 2019, format: { ascii_only: true } })] },
  plugins: [
    emitFiles(() => ({
      "functions.js": hostFiles().sheetsFunctions(ENGINE),
      "menu.js": readText("taskpane/sheets/menu.js"),
      "appsscript.json": readText("taskpane/sheets/appsscript.json"),
    })),
    notices("engine-notices.txt"),
  ],
});

const sidebar = paneBundle("sidebar", FOLDER, {
  syntax: "es2020",
  target: ["web", "es2020"],
  entry: { sidebar: "./taskpane/sheets/sidebar.ts", worker: "./functions/pool/web-worker.ts" },
  output: { clean: false, asyncChunks: false, publicPath: "" },
  optimization: { minimizer: [minifier()] },
  plugins: [emitFiles((compilation) => ({ "sidebar.html": sidebarPage(compilation) })), notices("sidebar-notices.txt")],
});

module.exports = { sheets, sidebar };
