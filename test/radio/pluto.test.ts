import { expect, test } from "bun:test";
import { fgbBurst } from "../../src/signals/sarsat/fgb/simulator.ts";
import { EXERCISE } from "../../src/signals/simulator/exercise.ts";
import { hearBurst, radioEvents, untilStatus } from "../support/live-radio.ts";
import { startMockIiod } from "../support/mock-iiod.ts";
import { lacksTool } from "../support/needs.ts";
import { safet, startReceiver } from "../support/safet.ts";

test.concurrent.skipIf(lacksTool("iio_attr", "iio_readdev"))(
  "libiio's own tools accept the mock, and send it the commands that we send",
  async () => {
    using theirs = await startMockIiod();
    const tool = async (name, ...args) => {
      const child = Bun.spawn([name, "-u", `ip:${theirs.address}`, ...args], { stderr: "ignore" });
      return await child.stdout.bytes();
    };
    await tool("iio_attr", "-c", "ad9361-phy", "altvoltage0", "frequency", "405000000");
    await tool("iio_attr", "-i", "-c", "ad9361-phy", "voltage0", "sampling_frequency", "2400000");
    await tool("iio_attr", "-i", "-c", "cf-ad9361-lpc", "voltage0", "sampling_frequency", "2400000");
    const bytes = await tool("iio_readdev", "-b", "32768", "-s", "32768", "cf-ad9361-lpc", "voltage0", "voltage1");
    expect(bytes.length).toBe(4 * 32_768);
    using ours = await startMockIiod({ lowestHz: 70e6 });
    // The doctor's verdict depends on how busy this computer is. The commands show that it streamed.
    expect((await safet(["doctor", "--radio", `pluto://${ours.address}`])).stdout).toContain("ADALM-Pluto at");
    expect(ours.commands).toContainEqual(expect.stringMatching(/^READBUF/));
    const essential = /^(PRINT|OPEN|READBUF|WRITE .*frequency)/;
    const [sent, known] = [ours, theirs].map(
      ({ commands }) => new Set(commands.filter((line) => essential.test(line))),
    );
    expect([...sent].sort()).toEqual([...known].sort());
  },
);

test.concurrent("a stock Pluto hears 406 MHz, says that it cannot tune the homer, and comes back after a drop", async () => {
  using pluto = await startMockIiod();
  await using receiver = await startReceiver(["--radio", `pluto://${pluto.address}`]);
  expect((await radioEvents(receiver, 1))[0].detail).toMatch(/cannot tune .*121\.65.* stock Pluto/);
  const { bands } = await untilStatus(receiver, ({ bands }) => bands[0]?.listening);
  expect(bands.map(({ listening }) => listening)).toEqual([true, false, false]);
  pluto.hangUp();
  expect((await radioEvents(receiver, 3)).map(({ state }) => state)).toEqual(["ready", "lost", "ready"]);
  const burst = { hex: EXERCISE.hex, frequencyHz: EXERCISE.burstHz, cn0DbHz: 55 };
  const heard = await hearBurst(receiver, () =>
    pluto.scene.emitters.push(fgbBurst({ ...burst, startS: pluto.nowS() })),
  );
  expect(heard.frequencyHz).toBeCloseTo(EXERCISE.burstHz, -1);
  expect(pluto.commands).toContain("SET iio:device4 BUFFERS_COUNT 64");
  pluto.values.set("iio:device1 OUTPUT altvoltage0 frequency", "433000000");
  expect((await radioEvents(receiver, 4))[3].detail).toContain("Another program has retuned the Pluto");
  const written = pluto.commands.filter((line) => line.startsWith("WRITE"));
  expect(written.filter((line) => !/ (INPUT voltage0|OUTPUT altvoltage0) /.test(line))).toEqual([]);
});
