import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import axe from "axe-core";
import { type Browser, type BrowserContextOptions, chromium, type Page } from "playwright-core";
import { afterAll, beforeEach, expect, onTestFinished } from "vitest";

export const DESKTOP = { viewport: { width: 1280, height: 800 } };
export const PHONE = { viewport: { width: 360, height: 740 } };

const MISSING =
  "Chromium was not found. Install it (apt-get install chromium-headless-shell), or set CHROMIUM to its path.";

function findChromium(): string | undefined {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const usual = ["chromium-headless-shell", "chromium", "chromium-browser", "google-chrome"].flatMap((name) =>
    folders.map((to) => join(to, name)),
  );
  return process.env.CHROMIUM ?? usual.find((path) => existsSync(path));
}

/**
 * Gives the file's tests a way to open a page, offline. A test fails if its page logs anything, as it does when
 * the security policy blocks something, or if it throws, opens a dialog or asks for another file.
 */
export function useBrowser(): (path: string, options?: BrowserContextOptions) => Promise<Page> {
  const executablePath = findChromium();
  let launching: Promise<Browser> | undefined;
  beforeEach(({ skip }) => {
    if (executablePath) return;
    if (process.env.CI === "true") throw new Error(MISSING);
    skip(MISSING);
  });
  afterAll(async () => (await launching)?.close());

  return async (path, options = DESKTOP) => {
    // Chromium's sandbox does not start as root.
    launching ??= chromium.launch({ executablePath, chromiumSandbox: false });
    const context = await (await launching).newContext({ offline: true, ...options });
    const page = await context.newPage();
    const url = pathToFileURL(path).href;
    const incidents: string[] = [];
    page.on("console", (message) => incidents.push(message.text()));
    page.on("pageerror", (error) => incidents.push(error.message));
    page.on("dialog", (dialog) => incidents.push(dialog.message()) && dialog.dismiss());
    page.on("request", (request) => request.url() !== url && incidents.push(request.url()));
    onTestFinished(async () => {
      await context.close();
      expect(incidents).toEqual([]);
    });
    await page.goto(url);
    return page;
  };
}

export async function accessibilityFaults(page: Page): Promise<string[]> {
  await page.evaluate(axe.source);
  const { violations } = (await page.evaluate("axe.run({ preload: false })")) as axe.AxeResults;
  return violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html.slice(0, 200)}`));
}

/** How far the page scrolls sideways. */
export function overflow(page: Page): Promise<number> {
  return page.evaluate(() => document.documentElement.scrollWidth - document.documentElement.clientWidth);
}

/** The cells of the policy's rows that are on show. */
export function visibleRows(page: Page): Promise<string[][]> {
  return page
    .locator("#policy tbody tr:visible")
    .evaluateAll((rows) => rows.map((row) => [...row.children].map((cell) => cell.textContent.replace(/\n$/, ""))));
}
