import { expect, test } from "bun:test";
import { EXERCISE } from "../../src/simulator/exercise.ts";
import { eventsOf, freePort, hearBurst, radioEvents } from "../support/live-radio.ts";
import { lacksTool } from "../support/needs.ts";
import { safet, startReceiver, until } from "../support/safet.ts";
import { StandIn } from "../support/stand-in.ts";

test.concurrent.skipIf(lacksTool("gcc", "rtl_tcp"))(
  "hears both bands through the real rtl_tcp, and again after it has been restarted",
  async () => {
    const air = new StandIn();
    air.homer();
    const port = freePort();
    const serve = () => {
      const options = { env: { ...process.env, ...air.env }, stdout: "ignore", stderr: "ignore" };
      const child = Bun.spawn(["rtl_tcp", "-a", "127.0.0.1", "-p", String(port)], options);
      return { [Symbol.dispose]: () => child.kill("SIGKILL") };
    };
    await using receiver = await startReceiver(["--radio", `rtl_tcp://127.0.0.1:${port}`, "--ppm=-2"]);
    expect((await radioEvents(receiver, 1))[0].detail).toContain("connection refused");
    {
      using _server = serve();
      await until(() => eventsOf(receiver, "homer")[0], "the homer");
    }
    await radioEvents(receiver, 3);
    using _server = serve();
    await radioEvents(receiver, 4);
    expect((await hearBurst(receiver, () => air.burst())).hex).toBe(EXERCISE.hex);
    expect(eventsOf(receiver, "radio").map(({ state }) => state)).toEqual(["lost", "ready", "lost", "ready"]);
    expect(eventsOf(receiver, "homer")).toMatchObject([{ state: "on" }]);
    expect(air.calls().map(({ call, value }) => `${call} ${value}`)).toEqual(
      expect.arrayContaining(["rate 1024000", "ppm -2", "manual 1", "gain 402", "bias 0"]),
    );
  },
);

test.concurrent.each([
  ["rtl_tcp", "HTTP/1.1 400 Bad Request\r\n\r\n", "is not an rtl_tcp server"],
  ["rtl_tcp", "RTL0\0\0\0\x05\0\0\0\x1d", "no answer"],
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
