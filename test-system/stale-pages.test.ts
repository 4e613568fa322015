import { expect, test } from "bun:test";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { scratch, startReceiver } from "../test/support/safet.ts";
import { editFromStalePages, step } from "../test/support/stale-pages.ts";

test("1,000 steps from three stale pages, with failed writes and SIGKILL, lose nothing that was called saved", async () => {
  const folder = scratch();
  const [db, config] = [join(folder, "log.db"), join(folder, "safet.toml")];
  writeFileSync(config, "");
  const start = () => startReceiver(["--radio", "none", "--db", db, "--config", config]);
  let receiver = await start();
  const station = {
    folder,
    fetch: (path, init) => fetch(receiver.url + path, init),
    async kill(afterMs) {
      await Bun.sleep(afterMs);
      await receiver.stop("SIGKILL");
      receiver = await start();
    },
  };
  try {
    const counts = await editFromStalePages(station, [0, 3, 4], fc.sample(step, { seed: 27, numRuns: 1000 }));
    console.log(JSON.stringify(counts));
    expect(Math.min(...Object.values(counts))).toBeGreaterThanOrEqual(20);
  } finally {
    await receiver.stop();
  }
}, 900_000);
