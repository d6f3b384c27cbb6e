// The built sidebar in a browser, as Sheets shows it: opened from the menu, 300 px wide, with the built script behind it.
import type { Browser } from "playwright-core";
import { SHEETS_BUILD, startScript } from "./apps-script";
import { openPage } from "./browser";
import { GoogleSpreadsheet } from "./google-spreadsheet";
import { serveFolder } from "./static-server";

/** Opens the spreadsheet, chooses the first item of the menu that the script adds, and gives the page that it shows. */
function chooseFromMenu(spreadsheet: GoogleSpreadsheet): string {
  const items: string[] = [];
  const shown: { html: string }[] = [];
  const menu = { addItem: (_: string, name: string) => (items.push(name), menu), addToUi() {} };
  const ui = { createMenu: () => menu, showSidebar: (page: any) => shown.push(page) };
  startScript({ spreadsheet, ui }).onOpen();
  startScript({ spreadsheet, ui })[items[0]]();
  return shown[0].html;
}

/** Runs in the page. As in Google's, each `with...Handler` gives a new runner, and any other name calls the server. */
function installScriptRun() {
  const page = window as any;
  const runner = (onSuccess?: any, onFailure?: any): any =>
    new Proxy(
      {},
      {
        get(_, name: string) {
          if (name === "withSuccessHandler") return (handler: any) => runner(handler, onFailure);
          if (name === "withFailureHandler") return (handler: any) => runner(onSuccess, handler);
          return (...args: unknown[]) => void page.runOnServer(name, args).then(onSuccess, onFailure);
        },
      },
    );
  page.google = { script: { run: runner() } };
}

export async function openSidebar(browser: Browser, book = new GoogleSpreadsheet()) {
  const server = await serveFolder(SHEETS_BUILD);
  const { page, problems } = await openPage(browser, { viewport: { width: 300, height: 760 } });
  page.setDefaultTimeout(60_000);
  await page.exposeFunction("runOnServer", (name: string, args: unknown[]) => {
    if (name.endsWith("_")) throw new Error(`${name} is private`);
    return startScript({ spreadsheet: book })[name](...args);
  });
  await page.addInitScript(installScriptRun);
  // A sidebar has no files beside it, and runs in a sandbox.
  await page.route(`${server.url}/*`, (route) => {
    if (route.request().isNavigationRequest()) {
      const headers = { "content-security-policy": "sandbox allow-scripts allow-same-origin allow-forms" };
      return route.fulfill({ body: chooseFromMenu(book), contentType: "text/html", headers });
    }
    problems.push(`The sidebar asked for ${route.request().url()}`);
    return route.abort();
  });
  await page.goto(server.url);
  return {
    page,
    problems,
    book,
    pane: page.locator("#pane"),
    async close() {
      await page.context().close();
      await server.close();
    },
  };
}
