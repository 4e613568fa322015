// The compiled appliance between networks of its own, each a namespace at the end of a virtual cable.
import { expect, test } from "bun:test";
import { readFileSync, readlinkSync } from "node:fs";
import { join } from "node:path";
import { LIMITS } from "../../../src/server/limits.ts";
import { lacksTool } from "../../support/needs.ts";
import { run } from "../../support/private-mounts.ts";
import { SAFET, safet, scratch, startReceiver, until } from "../../support/safet.ts";

const UNSHARE = ["unshare", "--map-root-user", "--net"];
const tools = !lacksTool("unshare", "nsenter", "ip", "curl");
const possible = tools && Bun.spawnSync([...UNSHARE, "ip", "link", "add", "type", "veth"]).success;
if (tools && !possible) console.warn("SKIPPED: tests that need a network namespace");

async function machine(stack, unshare) {
  const holder = Bun.spawn([...unshare, "sleep", "600"]);
  stack.defer(() => holder.kill());
  await until(() => readlinkSync(`/proc/${holder.pid}/exe`).includes("sleep"), "a namespace");
  const enter = ["nsenter", "--target", String(holder.pid), "--user", "--net", "--preserve-credentials"];
  const ip = (...commands) => run([...enter, "ip", "-batch", "-"], { stdin: Buffer.from(commands.join("\n")) });
  const curl = async (...args) =>
    Number(await run([...enter, "curl", "-s", "--noproxy", "*", "-o", "/dev/null", "-w", "%{http_code}", ...args]));
  return { pid: holder.pid, enter, ip, curl };
}

async function networks(stack) {
  const pi = await machine(stack, UNSHARE);
  async function plugIn(name, own, theirs) {
    const other = await machine(stack, [...pi.enter, "unshare", "--net"]);
    await pi.ip(`link add name ${name} type veth peer name cable netns ${other.pid}`, `link set ${name} up`);
    await pi.ip(`address add ${own} dev ${name}`);
    await other.ip("link set cable up", `address add ${theirs} dev cable`, "route add default dev cable");
    return other;
  }
  await pi.ip("link set lo up");
  const phone = await plugIn("wlan0", "10.42.0.1/24 metric 600", "10.42.0.23/24");
  const laptop = await plugIn("eth0", "10.1.1.2/8", "10.1.1.7/8");
  await pi.ip("route add default via 10.1.1.7");
  const env = { SAFET_HOTSPOT: join(scratch(), "hotspot.json") };
  await Bun.write(env.SAFET_HOTSPOT, JSON.stringify({ ssid: "SAFE-T-1", password: "x", url: "http://10.42.0.1/" }));
  return { pi, phone, laptop, plugIn, env };
}

test.skipIf(!possible).each(["0.0.0.0", "::"])("served on %s, only the hotspot needs no PIN", async (host) => {
  await using stack = new AsyncDisposableStack();
  const { pi, phone, laptop, plugIn, env } = await networks(stack);
  const flags = ["--appliance", "--radio", "none", "--host", host];
  const receiver = stack.use(await startReceiver(flags, { env, command: [...pi.enter, ...SAFET] }));
  const at = (address, path = "/api/status") => `http://${address}:${new URL(receiver.url).port}${path}`;
  const pin = /id="pin">([^<]*)/.exec(
    await run([...pi.enter, "curl", "--noproxy", "*", at("127.0.0.1", "/connect")]),
  )[1];

  expect(await phone.curl(at("10.42.0.1"))).toBe(200);
  expect(await phone.curl("-d", "keys=", at("10.42.0.1", "/acknowledge"))).toBe(303);
  expect(await phone.curl("-H", "Via: 1.1 proxy", at("10.42.0.1"))).toBe(403);
  expect(await phone.curl(at("10.1.1.2"))).toBe(403);
  expect(await pi.curl(at("10.42.0.1"))).toBe(403);
  // Linux answers for each of its addresses on every interface.
  for (const address of ["10.1.1.2", "10.42.0.1"]) expect(await laptop.curl(at(address))).toBe(403);
  expect(await laptop.curl("-H", `X-Pin: ${pin}`, at("10.1.1.2"))).toBe(200);

  for (let guess = 0; guess < LIMITS.pinGuesses; guess++) {
    await laptop.ip(`address add 10.1.2.${guess + 1}/8 dev cable`);
    await laptop.curl("--interface", `10.1.2.${guess + 1}`, "-d", "pin=1", at("10.1.1.2", "/unlock"));
  }
  expect(await laptop.curl("-d", `pin=${pin}`, at("10.1.1.2", "/unlock"))).toBe(429);
  expect(await phone.curl("-d", `pin=${pin}`, at("10.42.0.1", "/unlock"))).toBe(204);

  // An uplink with the hotspot's own subnet, and a machine on it with a phone's own address.
  const twin = await plugIn("eth1", "10.42.0.50/24 metric 100", "10.42.0.23/24");
  for (const address of ["10.42.0.50", "10.42.0.1"]) expect(await twin.curl(at(address))).toBe(403);
  // And one that hands out the hotspot's own address, while the hotspot is down.
  await pi.ip("link delete wlan0", "address flush dev eth1", "address add 10.42.0.1/24 dev eth1");
  await pi.ip("route add default via 10.42.0.23 metric 100");
  expect(await twin.curl(at("10.42.0.1"))).toBe(403);
});

test.skipIf(!possible).each([true, false])(
  "multicast reaches the hotspot's phones, with an uplink: %p",
  async (hasUplink) => {
    await using stack = new AsyncDisposableStack();
    const { pi, phone, laptop, env } = await networks(stack);
    if (!hasUplink) await pi.ip("link delete eth0");
    const LISTEN = `const socket = require("node:dgram").createSocket("udp4").on("message", (text) => console.log(String(text)));
    socket.bind(6969, () => console.log("joined", socket.addMembership("239.2.3.1")));`;
    const heard = (hasUplink ? [phone, laptop] : [phone]).map(({ enter }) => {
      const said = Bun.file(join(scratch(), "said.txt"));
      stack.use(Bun.spawn([...enter, process.execPath, "-e", LISTEN], { stdout: said }));
      return () => readFileSync(said.name, "utf8");
    });
    await until(() => heard.every((text) => text().includes("joined")));
    const path = join(scratch(), "burst_406.025M_48k.cs16");
    await safet(["simulate", "fgb", "-o", path]);
    const flags = ["--radio", `file:${path}`, "--cot", "239.2.3.1:6969"];
    stack.use(await startReceiver(flags, { env, command: [...pi.enter, ...SAFET] }));
    await until(() => heard.every((text) => text().includes("</event>")), "the marker");
    for (const text of heard) expect(text().match(/<event /g)).toHaveLength(1);
  },
);
