import { expect, test } from "bun:test";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { axeFindings, launchChromium, openScreen, pinShown, SCREENS, tapAfresh } from "../support/browser.ts";
import { bursts, eventsIn, withLog } from "../support/log-events.ts";
import { lacksTool } from "../support/needs.ts";
import { scratch, startReceiver, until } from "../support/safet.ts";
import { lacksDongle, PlayedDongles } from "../support/usb-dongle/dongles.ts";

test.skipIf(lacksTool("chromium") || lacksDongle())(
  "a phone takes a backup from one card to a new one",
  async () => {
    const [old, fresh] = [scratch(), scratch()];
    const flagsIn = (folder) => ["--db", join(folder, "log.db"), "--config", join(folder, "safet.toml")];
    withLog(join(old, "log.db"), "write", (log) => log.append(bursts(0, 3)));
    writeFileSync(join(old, "safet.toml"), 'station = "Boat 2"\n');
    const air = new PlayedDongles();
    await using browser = await launchChromium();
    await using before = await startReceiver([...flagsIn(old), "--radio", "none"]);
    const asPhone = { asPhone: true, viewport: SCREENS.phone };
    const file = join(scratch(), "backup.zip");
    {
      await using phone = await openScreen(browser, before.url, asPhone);
      expect((await phone.page.request.get("/backup.zip")).status()).toBe(403);
      await phone.page.goto("/backup");
      await phone.page.getByRole("link", { name: "Download", exact: true }).click();
      await phone.page.locator("main [name=pin]").fill(await pinShown(before.url));
      const [download] = await Promise.all([phone.page.waitForEvent("download"), phone.page.keyboard.press("Enter")]);
      expect(download.suggestedFilename()).toMatch(/^safet-backup-.*\.zip$/);
      await download.saveAs(file);
    }

    await using receiver = await startReceiver([...flagsIn(fresh), "--appliance", "--signals", "fgb"], air);
    const readies = () => receiver.events().filter(({ state }) => state === "ready");
    await until(() => readies().length === 1, "the radio");
    await using kiosk = await openScreen(browser, receiver.url);
    await using phone = await openScreen(browser, receiver.url, asPhone);
    // Behind a proxy the appliance shows nothing without the PIN.
    await phone.page.request.post("/unlock", { form: { pin: await pinShown(receiver.url) } });
    for (const { page } of [kiosk, phone]) {
      // A restore gives way to every other process.
      page.setDefaultTimeout(120_000);
      await page.goto("/");
      await page.getByRole("link", { name: "Restore a backup" }).click();
    }
    const restore = async (name) => {
      await tapAfresh(phone.page.getByRole("row", { name }).getByRole("link"));
      await tapAfresh(phone.page.getByRole("button", { name: "Restore" }));
    };
    const cut = { name: "cut.zip", mimeType: "application/zip", buffer: readFileSync(file).subarray(0, -9) };
    await phone.page.waitForLoadState();
    await phone.page.setInputFiles("#backup-file", cut);
    await restore("cut.zip");
    await phone.page.getByText("cut.zip is damaged or cut short").waitFor();
    // Those words may be there before the script that watches the chooser.
    await phone.page.waitForLoadState();
    await phone.page.setInputFiles("#backup-file", file);
    await phone.page.getByText("backup.zip").waitFor();
    expect(await axeFindings(phone.page)).toEqual([]);
    await restore("backup.zip");
    await kiosk.page.getByText(/Restored \d+ events/).waitFor();
    // The restart has changed the PIN.
    // A page that the restart caught loading asks for it on a page of its own, and any other in the dialog.
    await phone.page.locator("[name=pin]:visible").fill(await pinShown(receiver.url));
    await phone.page.keyboard.press("Enter");
    await phone.page.getByText(/Restored \d+ events/).waitFor();

    await until(() => readies().length === 2, "the radio again");
    air.burst();
    const heard = await until(() => receiver.events().find(({ type }) => type === "burst"), "a burst");
    expect((await receiver.status()).station).toBe("Boat 2");
    const uidsIn = (name) => eventsIn(join(fresh, name)).map(({ uid }) => uid);
    expect(uidsIn("log.db")).toEqual(expect.arrayContaining(["event-0", "event-1", "event-2", heard.uid]));
    expect(uidsIn("log.db.before-restore-1")).toContain(readies()[0].uid);
    expect(await receiver.stop()).toBe(0);
  },
  240_000,
);
