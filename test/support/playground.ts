// The built playground in a browser.
import path from "node:path";
import type { Browser, BrowserContextOptions, Page } from "playwright-core";
import { openPage } from "./browser";
import { ROOT } from "./files";
import type { Spreadsheet } from "./pane";
import { serveFolder } from "./static-server";

/** Calls a method of the range "Sheet!A1:B2". */
function onRange(page: Page, address: string, method: string, argument?: unknown): Promise<any> {
  return page.evaluate(
    ([[name, cells], method, argument]: any) => {
      const sheet = (window as any).univerAPI.getActiveWorkbook().getSheetByName(name);
      if (method === "activate") sheet.activate();
      const result = sheet.getRange(cells)[method](argument);
      return method.startsWith("get") ? result : undefined;
    },
    [address.replace(/'/g, "").split("!"), method, argument],
  );
}

export async function openPlayground(browser: Browser, options: BrowserContextOptions = {}): Promise<Spreadsheet> {
  const server = await serveFolder(path.join(ROOT, "dist/playground"));
  const { page, problems } = await openPage(browser, { viewport: { width: 1360, height: 860 }, ...options });
  page.setDefaultTimeout(90_000);

  async function load() {
    await page.goto(server.url);
    await page.getByRole("tab", { name: "Calibrate" }).waitFor();
    await page.locator("#sheet canvas").first().waitFor();
  }

  await load();
  return {
    page,
    problems,
    pane: page.locator("#pane"),
    values: async (address) => (await onRange(page, address, "getValues")).flat(),
    formula: (address) => onRange(page, address, "getFormula"),
    select: (address) => onRange(page, address, "activate"),
    set: (address, rows) => onRange(page, address, "setValues", rows),
    reload: load,
    async close() {
      await page.context().close();
      await server.close();
    },
  };
}
