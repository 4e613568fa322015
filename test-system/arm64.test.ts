import { beforeAll, describe, expect, test } from "bun:test";
import { join } from "node:path";
import { lacksTool } from "../test/support/needs.ts";
import { run } from "../test/support/private-mounts.ts";
import { NASA_ID } from "../test/support/reports.ts";
import { jsonLines, scratch, until } from "../test/support/safet.ts";
import { makePackage, recordBurst, SLOW_MS } from "./packages.ts";

const LIBRARIES = "/usr/aarch64-linux-gnu";

// Bun has twice been released with instructions that a Pi 3 or 4 lacks.
describe.skipIf(lacksTool("qemu-aarch64", "dpkg-deb", LIBRARIES))("the arm64 package on a Cortex-A53", () => {
  const folder = scratch();
  const safet = ["qemu-aarch64", "-L", LIBRARIES, "-cpu", "cortex-a53", join(folder, "usr/bin/safet")];
  const recording = join(folder, "burst_406.025M_250k.cu8");
  const env = { ...process.env, XDG_CONFIG_HOME: folder, XDG_DATA_HOME: folder };

  beforeAll(async () => {
    await run(["dpkg-deb", "--extract", await makePackage("arm64"), folder]);
    await recordBurst(recording);
  }, SLOW_MS);

  test(
    "scans a burst, and serves it on a page",
    async () => {
      const db = ["--db", join(folder, "log.db")];
      const scanned = await run([...safet, "scan", recording, "--json", ...db], { env });
      expect(jsonLines(scanned.replace(/^[^{].*/gm, ""))).toMatchObject([{ type: "burst", hexId: NASA_ID }]);

      const said = Bun.file(join(folder, "stderr"));
      await Bun.write(said, "");
      const server = Bun.spawn([...safet, "run", "--appliance", "--radio", "none", "--port", "0", ...db], {
        env,
        stderr: said,
      });
      try {
        const serving = async () => /Serving (\S+)\s/.exec(await Bun.file(said.name).text())?.[1];
        const url = await until(serving, "the server", SLOW_MS / 3);
        const page = (route) => fetch(url + route).then((response) => response.text());
        expect(await page("")).toContain(NASA_ID);
        const running = async () => JSON.parse(await page("api/status")).receiver === "running";
        await until(running, "its workers", SLOW_MS / 3);
      } finally {
        server.kill("SIGKILL");
      }
    },
    SLOW_MS,
  );
});
