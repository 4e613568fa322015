import { beforeAll, describe, expect, test } from "bun:test";
import { join } from "node:path";
import { lacksTool } from "../test/support/needs.ts";
import { run } from "../test/support/private-mounts.ts";
import { NASA_ID } from "../test/support/reports.ts";
import { jsonLines, scratch, startReceiver, until } from "../test/support/safet.ts";
import { lacksDongle, PlayedDongles } from "../test/support/usb-dongle/dongles.ts";
import { unpackArm64 } from "./debian-root.ts";
import { makePackage, recordBurst, SLOW_MS } from "./packages.ts";

const LIBRARIES = "/usr/aarch64-linux-gnu";
const COMPILER = "aarch64-linux-gnu-gcc";
const DRIVERS = [
  "librtlsdr0",
  "libusb-1.0-0",
  "libudev1",
  "libsoapysdr0.8",
  "soapysdr0.8-module-rtlsdr",
  "libstdc++6",
  "libgcc-s1",
];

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

  test.skipIf(lacksDongle() || lacksTool(COMPILER))(
    "streams and retunes over Debian's arm64 librtlsdr, by itself and through SoapySDR",
    async () => {
      const root = await unpackArm64(DRIVERS);
      const libraries = ["usr/lib", "lib"].map((place) => join(root, place, "aarch64-linux-gnu"));
      const air = new PlayedDongles({ compiler: [COMPILER, "-idirafter", "/usr/include", `-L${libraries[0]}`] });
      air.homer({ cn0DbHz: 60 });
      const { LD_PRELOAD, ...scene } = air.env;
      const guest = ["-E", `LD_PRELOAD=${LD_PRELOAD}`, "-E", `LD_LIBRARY_PATH=${libraries.join(":")}`];
      const modules = { SOAPY_SDR_ROOT: scratch(), SOAPY_SDR_PLUGIN_PATH: join(libraries[0], "SoapySDR/modules0.8") };
      for (const radio of ["rtlsdr", "soapy"]) {
        const command = safet.toSpliced(1, 0, ...guest);
        const options = { command, env: { ...scene, ...modules }, limitMs: SLOW_MS / 3 };
        await using receiver = await startReceiver(["--radio", radio, "--signals", "fgb,homer"], options);
        const retuned = async () => (await receiver.status()).radios[0]?.retunes >= 6;
        await until(retuned, "6 retunes", SLOW_MS / 3);
        // Converting SoapySDR's floats is more than the emulator can keep up with.
        const heard = () => radio === "soapy" || receiver.events().some(({ type }) => type === "homer");
        await until(heard, "the homer", SLOW_MS / 3);
      }
      expect(air.notes("foreign-callback").length).toBeGreaterThan(0);
    },
    SLOW_MS,
  );
});
