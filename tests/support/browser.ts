import { chromium } from "playwright-core";
import { findExecutable } from "../../src/system/executables.ts";

export async function openBrowser() {
  const browser = await chromium.launch({
    executablePath: findExecutable("chromium"),
    args: ["--disable-background-networking", "--disable-component-update"],
  });
  return Object.assign(browser, { [Symbol.asyncDispose]: () => browser.close() });
}
