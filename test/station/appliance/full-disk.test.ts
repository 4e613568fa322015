import { expect, test } from "bun:test";
import { join } from "node:path";
import { busyRadio } from "../../support/kills.ts";
import { eventsIn } from "../../support/log-events.ts";
import { smallDisk, withPrivateMounts } from "../../support/private-mounts.ts";
import { startReceiver, until } from "../../support/safet.ts";

withPrivateMounts(import.meta.path, "the receiver works on a full disk", () => {
  test("it shows and serves what it holds, warns, and writes it all when there is room", async () => {
    await using disk = await smallDisk();
    const path = join(disk.folder, "log.db");
    disk.fill();
    await using receiver = await startReceiver(["--appliance", "--db", path, "--radio", await busyRadio()]);
    const { hexId } = await until(() => receiver.events().find(({ type }) => type === "burst"), "a burst");
    const [screen, kml] = await Promise.all(
      ["/health", "/history.kml"].map(async (route) => (await fetch(receiver.url + route)).text()),
    );
    expect(screen).toContain("the disk is full");
    // A tmpfs would not outlast the power either.
    expect(screen).toContain("lost at power-off");
    expect(kml).toContain(hexId);

    await disk.free();
    await until(async () => (await receiver.status()).storage.warning === null, "the warning to go");
    await receiver.stop("SIGKILL");
    const idsOf = (events) => events.map(({ id, uid }) => ({ id, uid }));
    expect(idsOf(eventsIn(path))).toEqual(expect.arrayContaining(idsOf(receiver.events())));
  });
});
