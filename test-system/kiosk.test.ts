// The kiosk's script over the real Chromium and the real pages. systemd restarts it when the reports stop.
import { expect, test } from "bun:test";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { lacksTool, ROOT } from "../test/support/needs.ts";
import { notifySocket } from "../test/support/notify-socket.ts";
import { run } from "../test/support/private-mounts.ts";
import { scratch, startReceiver, until } from "../test/support/safet.ts";

const OFFLINE = ["--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync"];
const lacking = lacksTool("chromium", "systemd-notify", "pgrep");

function openKiosk(url) {
  const [folder, { env, take }] = [scratch(), notifySocket()];
  const [said, warnings, speaker, up] = ["said", "warnings", "speaker", "up"].map((name) => join(folder, name));
  writeFileSync(speaker, "");
  const flags = [
    "--headless",
    "--disable-gpu",
    "--incognito",
    "--no-first-run",
    `--user-data-dir=${folder}`,
    ...OFFLINE,
  ];
  if (process.getuid() === 0) flags.push("--no-sandbox");
  const script = Bun.spawn([join(ROOT, "packaging/case/screen"), "chromium", ...flags, url], {
    env: { ...process.env, ...env, WARNINGS: warnings, SPEAKER: speaker, PAGE_IS_UP: up, SYSFS: folder },
    stderr: Bun.file(said),
    detached: true,
  });
  const text = (path) => (existsSync(path) ? readFileSync(path, "utf8") : "");
  let reports = 0;
  const count = () => (reports += take().filter((message) => message.includes("WATCHDOG=1")).length);
  return {
    count,
    hasTakenOver: () => [existsSync(up), !Bun.spawnSync(["flock", "--nonblock", speaker, "true"]).success],
    warnings: () => text(warnings),
    misses: () => count() >= 0 && text(said).split("The page does not answer").length - 1,
    async signalPages(signal) {
      const pids = await run(["pgrep", "--pgroup", `${script.pid}`, "--full", "type=renderer"]);
      for (const pid of pids.trim().split("\n")) process.kill(Number(pid), signal);
    },
    [Symbol.dispose]: () => process.kill(-script.pid, "SIGKILL"),
  };
}

test.concurrent.skipIf(lacking).each([
  ["crashes", "SIGKILL"],
  ["hangs", "SIGSTOP"],
])("the kiosk feeds its watchdog until the page %s", async (_fate, signal) => {
  await using receiver = await startReceiver(["--radio", "none"]);
  using kiosk = openKiosk(`${receiver.url}/#behind`);
  await until(() => kiosk.count() > 0 && kiosk.warnings(), "a report");
  expect(kiosk.warnings()).toContain("no sound card");
  expect(kiosk.hasTakenOver()).toEqual([true, true]);
  const misses = kiosk.misses();
  await kiosk.signalPages(signal);
  await until(() => kiosk.misses() > misses, "the page to be missed");
  const reports = kiosk.count();
  await until(() => kiosk.misses() > misses + 1, "the page to be missed again");
  expect(kiosk.count()).toBe(reports);
});

test.concurrent.skipIf(lacking)("a page that is not one of ours does not feed it", async () => {
  let asked = false;
  const fetch = () => {
    asked = true;
    return new Response("Sorry.", { status: 500 });
  };
  using server = Bun.serve({ hostname: "127.0.0.1", port: 0, fetch });
  using kiosk = openKiosk(server.url.href);
  await until(() => asked, "the browser");
  const misses = kiosk.misses();
  await until(() => kiosk.misses() > misses + 1, "the page to be missed");
  expect([kiosk.count(), ...kiosk.hasTakenOver()]).toEqual([0, false, false]);
});
