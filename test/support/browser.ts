import { readFileSync } from "node:fs";
import { chromium } from "playwright-core";

export const SCREENS = {
  kiosk: { width: 800, height: 480 },
  wideKiosk: { width: 1024, height: 600 },
  laptop: { width: 1366, height: 768 },
  phone: { width: 360, height: 640 },
};

/** A name for our own loopback server. Like the hotspot's address, it is not a secure origin. */
export const HOTSPOT_HOST = "case.safet.test";

export const overHotspot = (url) => url.replace("127.0.0.1", HOTSPOT_HOST);

export function launchChromium() {
  return chromium.launch({
    executablePath: Bun.which("chromium"),
    args: [
      "--disable-gpu",
      "--disable-quic",
      "--no-first-run",
      "--disable-background-networking",
      "--disable-component-update",
      "--disable-sync",
      `--host-resolver-rules=MAP ${HOTSPOT_HOST} 127.0.0.1`,
      "--no-proxy-server",
      "--autoplay-policy=no-user-gesture-required",
    ],
  });
}

/**
 * A touch screen, with the list of its console errors and of its requests to anywhere else. Use with `await using`.
 * `asPhone` makes it look as if it came through a proxy, and so is not the kiosk.
 */
export async function openScreen(browser, url, { viewport = SCREENS.kiosk, asPhone = false, night = false } = {}) {
  const context = await browser.newContext({
    baseURL: url,
    viewport,
    hasTouch: true,
    colorScheme: night ? "dark" : "light",
    extraHTTPHeaders: asPhone ? { "X-Forwarded-For": "10.42.0.23" } : {},
  });
  const page = await context.newPage();
  const faults = [];
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  page.on("pageerror", (error) => faults.push(String(error)));
  page.on("request", (request) => {
    const target = new URL(request.url());
    if (target.protocol !== "data:" && target.origin !== new URL(url).origin) faults.push(`Outside request: ${target}`);
  });
  async function close() {
    // Closing a context while its page is between two documents can hang.
    await page.goto("about:blank").catch(() => {});
    await context.close();
  }
  return { page, faults, [Symbol.asyncDispose]: close };
}

/** What axe finds serious or critical on the page. */
export async function axeFindings(page) {
  await page.evaluate(readFileSync(Bun.resolveSync("axe-core/axe.min.js", import.meta.dir), "utf8"));
  const { violations } = await page.evaluate(() => axe.run({ resultTypes: ["violations"], preload: false }));
  return violations
    .filter(({ impact }) => impact === "serious" || impact === "critical")
    .map(({ id, nodes }) => `${id}: ${nodes.map(({ html }) => html.slice(0, 100)).join(" | ")}`);
}

/** The PIN that the kiosk shows. */
export const pinShown = async (url) => /id="pin">([^<]*)/.exec(await (await fetch(new URL("/connect", url))).text())[1];

/** Answers the dialog that asks for the PIN. The refusal that opened it is no fault. */
export async function givePin({ page, faults }, url) {
  await page.fill("#given-pin", await pinShown(url));
  faults.splice(0, Infinity, ...faults.filter((fault) => !fault.includes("status of 403")));
  await page.keyboard.press("Enter");
  await page.waitForSelector("#pin-dialog", { state: "hidden" });
}

/** A tap that is not the second of a double tap, however soon it comes: a key has been pressed in between. */
export async function tapAfresh(control, options) {
  await control.page().keyboard.press("Shift");
  await control.tap(options);
}
