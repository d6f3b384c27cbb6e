// Where Chrome, Edge or Chromium is installed, for the browser tests.
const fs = require("node:fs");
const path = require("node:path");

const ON_PATH = ["google-chrome", "google-chrome-stable", "chromium", "chromium-browser", "microsoft-edge"];
const MAC_APPS = ["Google Chrome", "Microsoft Edge", "Chromium"];
const WINDOWS_FILES = ["Google/Chrome/Application/chrome.exe", "Microsoft/Edge/Application/msedge.exe"];

function onPath(name) {
  return (process.env.PATH ?? "")
    .split(path.delimiter)
    .map((folder) => path.join(folder, name))
    .filter((file) => fs.existsSync(file));
}

/** CHROME_PATH alone if it is set, or else all that are in the usual places. */
function installedBrowsers() {
  if (process.env.CHROME_PATH) return [process.env.CHROME_PATH];
  const programFolders = ["PROGRAMFILES", "PROGRAMFILES(X86)", "LOCALAPPDATA"].flatMap(
    (name) => process.env[name] ?? [],
  );
  return [
    ...ON_PATH.flatMap(onPath),
    ...MAC_APPS.map((app) => `/Applications/${app}.app/Contents/MacOS/${app}`),
    ...WINDOWS_FILES.flatMap((file) => programFolders.map((folder) => path.join(folder, file))),
  ].filter((file) => fs.existsSync(file));
}

module.exports = { installedBrowsers, onPath };
