// Builds the playground, serves it on this machine and opens a browser where there is one.
const { parseArgs } = require("node:util");
const webpack = require("webpack");
const Server = require("webpack-dev-server");
const playground = require("./webpack/playground");

async function main() {
  const { values } = parseArgs({ options: { port: { type: "string" }, "no-open": { type: "boolean" } } });
  console.log("Building the playground. The first time takes up to a minute.");
  const compiler = webpack({ ...playground, infrastructureLogging: { level: "error" } });
  const built = new Promise((resolve) => compiler.hooks.done.tap("built", resolve));
  const server = new Server(
    {
      host: "localhost",
      // The browser keeps edits by address, so 8080 is tried first each time.
      port: values.port === undefined ? "auto" : Number(values.port),
      open: !values["no-open"],
      static: false,
      client: false,
      hot: false,
      liveReload: false,
      webSocketServer: false,
    },
    compiler,
  );
  await server.start();
  if ((await built).hasErrors()) throw new Error("The playground could not be built.");
  console.log(`The playground is at http://localhost:${server.server.address().port}/ until you press Ctrl+C.`);
}

main().catch((error) => {
  console.error(`${error.message}\nUse: npm run playground -- [--port NUMBER] [--no-open]`);
  process.exit(1);
});
