const path = require("node:path");

const root = path.resolve(__dirname, "../..");

/** What every bundle shares. `syntax` is the newest ECMAScript edition that its host runs. */
function bundle(name, folder, { syntax = "es2022", output, ...rest }) {
  const jsc = { target: syntax, transform: { react: { runtime: "automatic" }, useDefineForClassFields: false } };
  return {
    name,
    context: root,
    mode: "production",
    stats: "errors-warnings",
    performance: false,
    experiments: { layers: true },
    resolve: { extensions: [".ts", ".tsx", ".js"] },
    module: {
      // Packages too, where the host is older than they may be.
      rules: [
        { test: syntax < "es2020" ? /\.([cm]?js|tsx?)$/ : /\.tsx?$/, loader: "swc-loader", options: { jsc } },
        // A module in two chunks cannot be inlined into either, which slows the engine. So workers get copies.
        { test: /(node|web)-worker\.ts$/, layer: "worker" },
      ],
      parser: { javascript: { worker: ["Worker from node:worker_threads", "..."] } },
    },
    output: { path: path.join(root, folder), clean: true, ...output },
    ...rest,
  };
}

module.exports = { bundle, root };
