// A headless browser that can reach nothing but this machine.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { brotliDecompressSync } from "node:zlib";
import { type Browser, type BrowserContextOptions, chromium, type Page } from "playwright-core";
import { ROOT } from "./files";

const ON_PATH = ["google-chrome", "google-chrome-stable", "chromium", "chromium-browser", "microsoft-edge"];
const WINDOWS_FOLDERS = ["PROGRAMFILES", "PROGRAMFILES(X86)", "LOCALAPPDATA"].flatMap(
  (name) => process.env[name] ?? [],
);

function installedBrowsers(): string[] {
  return [
    ...ON_PATH.flatMap((name) => (process.env.PATH ?? "").split(path.delimiter).map((dir) => path.join(dir, name))),
    ...["Google Chrome", "Microsoft Edge", "Chromium"].map((app) => `/Applications/${app}.app/Contents/MacOS/${app}`),
    ...["Google/Chrome/Application/chrome.exe", "Microsoft/Edge/Application/msedge.exe"].flatMap((file) =>
      WINDOWS_FOLDERS.map((folder) => path.join(folder, file)),
    ),
  ].filter((file) => fs.existsSync(file));
}

/**
 * Unpacks the Chromium that npm brings, with the libraries and fonts that a bare Linux lacks. The package's own loader
 * leaves the libraries out except on AWS Lambda, and test files that run at once would race on its folder.
 */
function unpackChromium(): { executablePath: string; env: Record<string, any> } {
  if (process.platform !== "linux" || process.arch !== "x64")
    throw new Error("The browser tests need Chrome, Edge or Chromium: install one, or set CHROME_PATH.");
  const packed = path.join(ROOT, "node_modules/@sparticuz/chromium/bin");
  const folder = path.join(ROOT, "node_modules/.cache/chromium");
  if (!fs.existsSync(folder)) {
    fs.mkdirSync(path.dirname(folder), { recursive: true });
    const draft = fs.mkdtempSync(`${folder}-`);
    const inflate = (name: string) => brotliDecompressSync(fs.readFileSync(path.join(packed, `${name}.br`)));
    fs.writeFileSync(path.join(draft, "chromium"), inflate("chromium"), { mode: 0o755 });
    for (const name of ["al2023.tar", "fonts.tar", "swiftshader.tar"])
      execFileSync("tar", ["-xf", "-", "--no-same-owner", "-C", draft], { input: inflate(name) });
    const fonts = `<dir prefix="relative">fonts</dir><dir>/usr/share/fonts</dir><cachedir>${folder}/cache</cachedir>`;
    fs.writeFileSync(path.join(draft, "fonts.conf"), `<fontconfig>${fonts}</fontconfig>`);
    try {
      fs.renameSync(draft, folder);
    } catch (error) {
      fs.rmSync(draft, { recursive: true });
      if (!fs.existsSync(folder)) throw error;
    }
  }
  const env = { ...process.env, LD_LIBRARY_PATH: path.join(folder, "lib"), FONTCONFIG_PATH: folder };
  return { executablePath: path.join(folder, "chromium"), env };
}

/** CHROME_PATH, or an installed Chrome, Edge or Chromium, or else the one that npm brings. */
export async function launchBrowser(): Promise<Browser> {
  const args = ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--no-proxy-server", "--disable-quic"];
  if (process.env.CHROME_PATH) return chromium.launch({ executablePath: process.env.CHROME_PATH, args });
  for (const executablePath of installedBrowsers()) {
    // Some distributions install only a stub that points to their store.
    const browser = await chromium.launch({ executablePath, args }).catch(() => undefined);
    if (browser) return browser;
  }
  return chromium.launch({ ...unpackChromium(), args });
}

export interface WatchedPage {
  page: Page;
  /** Uncaught errors, breaches of the content security policy, and requests that tried to leave this machine. */
  problems: string[];
}

/** A page in a context of its own. Routes added to it later come before the ban on outside requests. */
export async function openPage(browser: Browser, options: BrowserContextOptions = {}): Promise<WatchedPage> {
  const context = await browser.newContext({ viewport: { width: 350, height: 720 }, ...options });
  const problems: string[] = [];
  await context.route(
    (url) => url.hostname !== "127.0.0.1" && url.protocol.startsWith("http"),
    (route) => {
      problems.push(`Outside request: ${route.request().url()}`);
      return route.abort();
    },
  );
  const page = await context.newPage();
  page.on("pageerror", (error) => problems.push(error.stack ?? error.message));
  page.on("console", (message) => /Content Security Policy/.test(message.text()) && problems.push(message.text()));
  return { page, problems };
}
