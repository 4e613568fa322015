import { expect, test } from "bun:test";
import { appendFileSync, cpSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Log } from "../../../src/log/log.ts";
import { Spill } from "../../../src/station/backup/spill.ts";
import { caseWith } from "../../support/handing-off.ts";
import { busyRadio } from "../../support/kills.ts";
import { eventsIn } from "../../support/log-events.ts";
import { run, smallDisk, withPrivateMounts } from "../../support/private-mounts.ts";
import { burstAt, handClock } from "../../support/reports.ts";
import { safet, scratch, startReceiver, until } from "../../support/safet.ts";

const heldIn = (folder) => readdirSync(folder).filter((name) => name.startsWith("safet-held-"));

withPrivateMounts(import.meta.path, "held events outlast the power, and are in a page's backup", () => {
  test("they go to the settings' disk and a stick, and come back at the next start", async () => {
    await using disk = await smallDisk();
    await run(["sh", "-c", "mount -t tmpfs x /media && mkdir /media/stick && mount -t tmpfs x /media/stick"]);
    const [db, boot] = [join(disk.folder, "log.db"), scratch()];
    const flags = ["--db", db, "--config", join(boot, "safet.toml")];
    writeFileSync(flags[3], "");
    disk.fill();
    await using first = await startReceiver([...flags, "--radio", await busyRadio(2)]);
    await until(() => first.events().filter(({ type }) => type === "burst").length === 2, "two bursts");
    const heard = first.events().map(({ uid }) => uid);
    expect((await fetch(`${first.url}/backup/stick`, { method: "POST" })).ok).toBe(true);
    await until(async () => (await (await fetch(`${first.url}/backup`)).text()).includes("read it back"), "the stick");
    await until(async () => (await first.status()).storage.warning.includes(`${boot}, /media/stick`), "the warning");
    await first.stop("SIGKILL");

    const copy = join(scratch(), "log.db");
    const zip = readdirSync("/media/stick").find((name) => name.endsWith(".zip"));
    await safet(["restore", `/media/stick/${zip}`, "--db", copy]);
    expect(eventsIn(copy).map(({ uid }) => uid)).toEqual(expect.arrayContaining(heard));

    await disk.free();
    appendFileSync(join(boot, heldIn(boot)[0]), '\n123 {"events":[{"torn');
    await using second = await startReceiver([...flags, "--radio", "none"]);
    await until(() => [boot, "/media/stick"].flatMap(heldIn).length === 0, "the files to go");
    expect((await second.status()).signals.beacons).toHaveLength(1);
    expect(
      eventsIn(db)
        .map(({ uid }) => uid)
        .slice(0, heard.length),
    ).toEqual(heard);
  });

  test("those that come back late do not pass for a beacon's latest", async () => {
    await using disk = await smallDisk();
    const [path, stick, late] = [join(disk.folder, "log.db"), scratch(), scratch()];
    const start = (bootKey) => caseWith({}, { log: new Log(path, "keep"), clock: { ...handClock(), bootKey } });
    disk.fill();
    await using first = await start("first");
    const old = first.main.accept(burstAt(500));
    await new Spill(first.station, () => [stick]).look();
    first.main.log.close();
    await disk.free();

    await using second = await start("second");
    const latest = second.main.accept(burstAt(1));
    cpSync(stick, late, { recursive: true });
    await new Spill(second.station, () => [late]).look();
    expect(second.main.tracker.recentOf(old.hexId).map(({ uid }) => uid)).toEqual([latest.uid]);
    expect(eventsIn(path).map(({ uid }) => uid)).toEqual([latest.uid, old.uid]);
    expect(heldIn(late)).toEqual([]);
  });
});
