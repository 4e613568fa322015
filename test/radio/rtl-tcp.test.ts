import { expect, test } from "bun:test";
import { EXERCISE } from "../../src/signals/simulator/exercise.ts";
import { eventsOf, freePort, hearBurst, homerOn, radioEvents } from "../support/live-radio.ts";
import { safet, startReceiver, until } from "../support/safet.ts";
import { lacksDongle, PlayedDongles } from "../support/usb-dongle/dongles.ts";

function serve(air, port, ...args) {
  const options = { env: { ...process.env, ...air.env }, stdout: "ignore", stderr: "ignore" };
  const child = Bun.spawn(["rtl_tcp", "-a", "127.0.0.1", "-p", String(port), ...args], options);
  return { [Symbol.dispose]: () => child.kill("SIGKILL") };
}

test.concurrent.skipIf(lacksDongle())(
  "hears both bands through the real rtl_tcp, again after its restart, and leaves its -P and -T alone",
  async () => {
    const air = new PlayedDongles({ ppm: 40 });
    air.homer();
    const port = freePort();
    await using receiver = await startReceiver(["--radio", `rtl_tcp://127.0.0.1:${port}`]);
    expect((await radioEvents(receiver, 1))[0].detail).toContain("connection refused");
    {
      using _server = serve(air, port, "-P", "40", "-T");
      expect((await homerOn(receiver)).frequencyHz).toBeCloseTo(EXERCISE.homerHz, -3);
      expect(air.notes("bias-tee").map(({ value }) => value)).toEqual([1]);
    }
    await radioEvents(receiver, 3);
    using _server = serve(air, port, "-P", "40");
    expect((await hearBurst(receiver, () => air.burst())).hex).toBe(EXERCISE.hex);
    expect(
      eventsOf(receiver, "radio")
        .map(({ state }) => state)
        .join(),
    ).toMatch(/^(lost,)+ready,(lost,)+ready$/);
    expect(eventsOf(receiver, "homer")).toMatchObject([{ state: "on" }]);
  },
);

test.concurrent.skipIf(lacksDongle())(
  "sends the frequency again, since rtl_tcp ignores a retune that fails",
  async () => {
    const air = new PlayedDongles({ stallOneIn: 1, ppm: -20 });
    const port = freePort();
    using _server = serve(air, port);
    const args = ["--radio", `rtl_tcp://127.0.0.1:${port}`, "--signals", "fgb", "--ppm=-20"];
    await using receiver = await startReceiver(args);
    await until(() => air.notes("stall").length >= 6, "its first orders to fail");
    expect(air.notes("center").at(-1).value).toBeCloseTo(100e6, -7);
    air.set({ stallOneIn: 0 });
    expect((await hearBurst(receiver, () => air.burst())).hex).toBe(EXERCISE.hex);
  },
);

test.concurrent.each([
  ["rtl_tcp", "HTTP/1.1 400 Bad Request\r\n\r\n", "is not an rtl_tcp server"],
  ["rtl_tcp", "RTL0\0\0\0\x05\0\0\0\x1d", "sends no samples"],
  ["rtl_tcp", "RTL0\0\0\0\0\0\0\0\x01", "tuner chip does not answer"],
  ["pluto", "SSH-2.0-OpenSSH\r\n", "does not speak iiod"],
  ["pluto", "4000000000\n", "too long"],
  ["pluto", "9\n<context>\n", "no AD936x receiver"],
])("%s to a server that says %j names the fault", async (kind, greeting, cause) => {
  const socket = { open: (client) => void client.write(greeting), data() {} };
  using server = Bun.listen({ hostname: "127.0.0.1", port: 0, socket });
  const { stdout, code } = await safet(["doctor", "--radio", `${kind}://127.0.0.1:${server.port}`]);
  expect(stdout).toContain(cause);
  expect(code).toBe(1);
});
