const fs = require("node:fs");
const path = require("node:path");
const TerserPlugin = require("terser-webpack-plugin");
const { require: requireTypeScript } = require("tsx/cjs/api");
const webpack = require("webpack");
const LicensePlugin = require("webpack-license-plugin");
const { root } = require("./base");

const readText = (file) => fs.readFileSync(path.join(root, file), "utf8");

let loaded;
/** scripts/host-files.ts, loaded only by the builds that need it. */
const hostFiles = () => (loaded ??= requireTypeScript("../host-files.ts", __filename));

/** Adds files to a bundle's folder as they are, after all else is done. `make` gives their contents by name. */
const emitFiles = (make) => (compiler) =>
  compiler.hooks.thisCompilation.tap("files", (compilation) =>
    compilation.hooks.processAssets.tap(
      { name: "files", stage: webpack.Compilation.PROCESS_ASSETS_STAGE_REPORT + 1 },
      () => {
        for (const [name, contents] of Object.entries(make(compilation)))
          compilation.emitAsset(name, new webpack.sources.RawSource(contents), { minimized: true });
      },
    ),
  );

/** swc minifies about ten times faster than terser. Licences stand in the notices, so no comment is kept. */
const minifier = (options = {}) =>
  new TerserPlugin({ minify: TerserPlugin.swcMinify, extractComments: false, terserOptions: options });

/** Published data that the engine holds. Each file opens with its licence, in a comment. */
const DATA_FILES = ["src/methods/monte-carlo/sobol-numbers.ts"];
const dataLicence = (file) => /^\/\*! (.*?)\*\//s.exec(readText(file))[1].replace(/^ \* ?/gm, "");

/** Writes the licence of every package and table of data that a bundle holds. */
function notices(file = "THIRD-PARTY-NOTICES.txt") {
  const section = ({ name, version, license, licenseText, noticeText, author }) =>
    [`${name} ${version} (${license})`, licenseText ?? `By ${author ?? "its authors"}.`, noticeText]
      .filter(Boolean)
      .join("\n\n");
  const write = (packages) =>
    [`Volcell\n\n${readText("LICENSE")}`, ...DATA_FILES.map(dataLicence), ...packages.map(section)].join(
      `\n\n${"-".repeat(80)}\n\n`,
    );
  const plugin = new LicensePlugin({
    outputFilename: `${file}.json`,
    includeNoticeText: true,
    unacceptableLicenseTest: (license) => /GPL/.test(license) && !/ OR /.test(license),
    additionalFiles: { [file]: write },
  });
  return (compiler) => {
    plugin.apply(compiler);
    // The plugin always writes its findings as JSON too.
    emitFiles((compilation) => {
      compilation.deleteAsset(`${file}.json`);
      return {};
    })(compiler);
  };
}

module.exports = { emitFiles, hostFiles, minifier, notices, readText };
