import { expect, test } from "bun:test";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { followGpsd } from "../../../src/station/appliance/gpsd.ts";
import { say } from "../../../src/words/say.ts";
import { freePort } from "../../support/live-radio.ts";
import { lacksTool } from "../../support/needs.ts";
import { scratch, until } from "../../support/safet.ts";

const report = (changes) => `${JSON.stringify({ class: "TPV", device: "a", mode: 3, lat: 1, lon: 2, ...changes })}\n`;

function follow(port, staleAfterMs = 60_000) {
  const seen = { positions: [], times: [], problems: [] };
  const stop = followGpsd({
    address: { host: "127.0.0.1", port },
    onPosition: (position) => seen.positions.push(position),
    onTime: (utcMs) => seen.times.push(utcMs),
    onProblem: (line) => seen.problems.push(line && say(line)),
    staleAfterMs,
    retryAfterMs: 20,
  });
  return { ...seen, [Symbol.dispose]: stop };
}

const serve = (answer, port = 0) => Bun.listen({ hostname: "127.0.0.1", port, socket: { data: answer } });

test.concurrent("only a real fix gives position and time", async () => {
  const time = "2027-01-01T00:00:00.000Z";
  const mutated = fc.sample(fc.tuple(fc.nat(40), fc.string()), { seed: 5, numRuns: 200 });
  const lines = [
    ...mutated.map(([length, junk]) => `${report().slice(0, length)}${junk}\n`),
    report({ mode: 1, time }),
    report({ status: 8, time }),
    report({ lat: 91 }),
    report({ class: "AIS" }),
    report({ time }),
    report({ device: "b", mode: 1 }),
    report({ mode: 1 }),
    report({ lat: 0 }),
  ].join("");
  using gpsd = serve((socket) => {
    socket.write(lines.slice(0, -9));
    setTimeout(() => socket.write(lines.slice(-9)), 20);
  });
  using client = follow(gpsd.port);
  await until(() => client.positions.length >= 3);
  expect(client.positions).toEqual([{ lat: 1, lon: 2 }, null, { lat: 0, lon: 2 }]);
  expect(client.times).toEqual([Date.parse(time)]);
});

test.concurrent("a fix goes stale, and a gpsd that has gone is named and found again", async () => {
  const answer = (socket) => void socket.write(report());
  const gpsd = serve(answer);
  const { port } = gpsd;
  using client = follow(port, 200);
  await until(() => client.positions.includes(null), "the fix to go stale");
  gpsd.stop(true);
  expect(await until(() => client.problems.at(-1))).toContain(`127.0.0.1:${port}`);
  const before = client.positions.length;
  using _back = serve(answer, port);
  await until(() => client.positions.slice(before).some(Boolean), "a new fix");
  expect(client.problems.at(-1)).toBeNull();
});

test.concurrent.skipIf(lacksTool("gpsd", "gpsdctl"))(
  "Debian's gpsd with no receiver is a warning, until it has one",
  async () => {
    const port = freePort();
    const env = { ...process.env, GPSD_SOCKET: join(scratch(), "control") };
    await using _gpsd = Bun.spawn(["gpsd", "-N", "-S", `${port}`, "-F", env.GPSD_SOCKET], { stderr: "ignore" });
    using receiver = serve(() => {});
    using client = follow(port);
    const lacksReceiver = () => client.problems.at(-1)?.includes("no receiver");
    const tell = (action) => Bun.spawn(["gpsdctl", action, `tcp://127.0.0.1:${receiver.port}`], { env }).exited;
    await until(lacksReceiver, "the warning");
    await tell("add");
    await until(() => client.problems.at(-1) === null, "the warning to go");
    await tell("remove");
    await until(lacksReceiver, "the warning to come back");
  },
);

test.concurrent.skipIf(lacksTool("gpsfake"))("Debian's gpsd gives a receiver's position and time", async () => {
  const sentence = (body) =>
    `$${body}*${Buffer.from(body)
      .reduce((sum, byte) => sum ^ byte)
      .toString(16)
      .toUpperCase()
      .padStart(2, "0")}\r\n`;
  const track = join(scratch(), "track.nmea");
  const second = (n) =>
    sentence(`GPGGA,12001${n}.00,3330.000,S,15115.000,E,1,08,1.0,5.0,M,20.0,M,,`) +
    sentence(`GPRMC,12001${n}.00,A,3330.000,S,15115.000,E,0.0,0.0,010327,,,A`);
  writeFileSync(track, [0, 1, 2, 3, 4].map(second).join(""));
  const port = freePort();
  await using _gpsd = Bun.spawn(["gpsfake", "-q", "-c", "0.05", "-P", `${port}`, track], {
    stdout: "ignore",
    stderr: "ignore",
  });
  using client = follow(port);
  expect(await until(() => client.positions.find(Boolean))).toEqual({ lat: -33.5, lon: 151.25 });
  expect(new Date(await until(() => client.times[0])).toISOString()).toStartWith("2027-03-01T12:00:1");
});
