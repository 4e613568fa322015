import { expect, test } from "bun:test";
import { mkdirSync, readdirSync } from "node:fs";
import { NASA, openCase, PHONE } from "../support/case.ts";
import { takeBearings } from "../support/hunts.ts";
import { run, withPrivateMounts } from "../support/private-mounts.ts";

withPrivateMounts(import.meta.path, "the history is saved to a USB stick", () => {
  test("or the screen says why not, and no half of it is left", async () => {
    await using safet = openCase();
    safet.burst(NASA.hex);
    await takeBearings(safet);
    const save = async () => (await safet.post("/history/stick")).text();
    await run(["mount", "-t", "tmpfs", "media", "/media"]);
    expect(await save()).toContain("No USB stick is plugged in");
    const stick = "/media/TEAM 2";
    mkdirSync(stick);
    await run(["mount", "-t", "tmpfs", "-o", "size=8k", "stick", stick]);
    expect(await save()).toContain("the disk is full");
    expect(readdirSync(stick)).toEqual([]);
    await run(["mount", "-o", "remount,size=1m", "stick", stick]);
    expect((await safet.post("/history/stick", {}, { peer: PHONE })).status).toBe(403);
    expect(await save()).toContain(`Saved in ${stick}/safet-2026-01-31T1203.`);
    expect(await save()).toContain("T1203-2.");
    expect(readdirSync(`${stick}/safet-2026-01-31T1203`)).toHaveLength(5);
    expect(await Bun.file(`${stick}/safet-2026-01-31T1203/history.kml`).text()).toBe(await safet.html("/history.kml"));
  });
});
