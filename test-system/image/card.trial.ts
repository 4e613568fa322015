// One card lives through these tests in order: written, started, cut off, and started in another board.
import { afterAll, beforeAll, expect, setDefaultTimeout, test } from "bun:test";
import { join } from "node:path";
import { lacksTool } from "../../test/support/needs.ts";
import { NASA_ID } from "../../test/support/reports.ts";
import { recordBurst } from "../packages.ts";
import { writeCard } from "./card.ts";
import { ACCESS_KEY, EMULATED_MS, switchOn } from "./machine.ts";

setDefaultTimeout(2 * EMULATED_MS);
lacksTool("qemu-system-aarch64", "fdtput", "mcopy", "sfdisk", "xz");

const CARD_BYTES = 8e9 - (8e9 % 2 ** 20);
const RECORDING = "burst_406.025M_250k.cu8";
const NETWORK = { name: "Café; #2", password: "$(id) \\n 'x'" };
// Chromium would take all of an emulated processor. cue.trial.ts has the kiosk.
const NO_KIOSK = "systemd.mask=safet-kiosk.service";
const IMAGER =
  "systemd.run=/boot/firstrun.sh systemd.run_success_action=reboot systemd.unit=kernel-command-line.target";

let [card, pi, rootDigest, identity] = [];

async function start(serial, words = "") {
  await pi?.cutPower();
  const fromMs = performance.now();
  pi = await switchOn(card, { serial, words: `${NO_KIOSK} ${words}` });
  await pi.page("", (text) => text.includes("<html"));
  console.log(`The page came ${Math.round((performance.now() - fromMs) / 1000)} s after switching on.`);
}

const status = async () => JSON.parse(await pi.page("api/status"));
const eventIds = async () => JSON.parse(await pi.page("api/events")).map(({ uid }) => uid);
/** Waits for a page to hold these words. With no settings there is no key, and only the case itself may look. */
const onKiosk = (route, words) =>
  pi.sh(`until busybox wget -qO- http://127.0.0.1/${route} | grep -qF '${words}'; do sleep 2; done`);
/** As the confined service sees it. */
const inService = (command) =>
  pi.sh(
    `nsenter -m -t $(systemctl show -P MainPID safet) setpriv --reuid safet --regid safet --clear-groups ${command}`,
  );

async function readIdentity() {
  const { ssid, password } = JSON.parse(await inService("cat /etc/safet/hotspot.json"));
  return [ssid, password, await inService("cat /etc/machine-id")];
}

beforeAll(async () => {
  card = await writeCard(process.env.SAFET_IMAGE, CARD_BYTES);
  rootDigest = await card.rootDigest();
});
afterAll(() => pi?.cutPower());

test("a new card serves the page, with the options that Notepad saved on it", async () => {
  await expect(card.read("safet/unit.txt")).rejects.toThrow("not found");
  await recordBurst(join(card.folder, RECORDING));
  await card.write(`safet/${RECORDING}`, Bun.file(join(card.folder, RECORDING)));
  // An emulated processor cannot keep up with every signal, and the receiver would rightly say so.
  const listening = `signals = ["fgb"]\r\nradios = ["file:/boot/firmware/safet/${RECORDING}"]\r\n`;
  await card.write("safet/safet.toml", `station = "Boat 2"\r\naccess_key = "${ACCESS_KEY}"\r\n${listening}`);
  const options = `\ufeffcountry = nz\r\nwifi_name = ${NETWORK.name}\r\nwifi_password = ${NETWORK.password}\r\nrotate = 45`;
  await card.write("safet/case.txt", Buffer.from(options, "utf16le"));
  await start("10000000aaaa0001");
  const { station, warnings } = await status();
  expect(station).toBe("Boat 2");
  expect((await pi.get("api/status", {})).status).toBe(403);
  expect(warnings.filter((line) => !line.includes("recording"))).toEqual([
    "case.txt line 4: rotate is 0, 90, 180 or 270.",
  ]);
  expect(await pi.sh("systemctl is-system-running --wait || systemctl --failed")).toBe("running");
  expect(await pi.sh("iw reg get")).toContain("country NZ");
  expect(await inService("cat /sys/firmware/devicetree/base/serial-number")).toStartWith("10000000aaaa0001");
  identity = await readIdentity();
  expect(await card.read("safet/unit.txt")).toContain(`password = ${identity[1]}`);
});

test("the root is read-only, and nobody can log in", async () => {
  expect(await pi.sh("findmnt -no FSTYPE /; findmnt -no OPTIONS /media/root-ro")).toMatch(/^overlay\nro,/);
  expect(await pi.sh("cut -d: -f2 /etc/shadow | grep -v '^[!*]' || true")).toBe("");
  expect(await pi.sh("ss -Hltn | grep -v ' 127[.]\\|::1]:'")).toMatch(
    /^LISTEN.* 0\.0\.0\.0:(80|443) .*\nLISTEN.* 0\.0\.0\.0:(?!\1)(80|443) .*$/,
  );
});

test("the data partition fills the card", async () => {
  const [fromBytes, toBytes] = (await card.partitions())[2];
  expect(toBytes).toBe(CARD_BYTES);
  expect(Number(await pi.sh("df -B1 --output=size /var/lib/safet | tail -1"))).toBeGreaterThan(
    0.95 * (toBytes - fromBytes),
  );
});

test("the hotspot comes up, while a USB adapter joins another network", async () => {
  // Three simulated adapters: the Pi's own, one on USB, and the other network's.
  const listed = await pi.sh(`mkdir -p /run/udev/rules.d
    echo 'SUBSYSTEM=="net", KERNEL=="wlan0", ENV{ID_PATH}="pci-0-usb-0:1:1.0"' >/run/udev/rules.d/99-usb.rules
    udevadm control --reload; export LC_ALL=C.UTF-8
    nmcli connection add type wifi con-name harbour ifname wlan2 mode ap ssid '${NETWORK.name}' ipv4.method shared \\
      ipv4.addresses 10.9.0.1/24 connection.autoconnect-priority 200 wifi.band bg wifi-sec.key-mgmt wpa-psk \\
      wifi-sec.psk '${NETWORK.password.replaceAll("'", "'\\''")}' >/dev/null
    modprobe mac80211_hwsim radios=3
    until [[ $(nmcli -g STATE connection show --active | grep -c activated) -ge 5 ]]; do sleep 3; done
    nmcli -g NAME,DEVICE,STATE connection show --active; iw dev wlan1 info`);
  expect(listed).toContain("safet-uplink:wlan0:activated");
  expect(listed).toContain("safet-hotspot:wlan1:activated");
  expect(listed).toContain(`ssid ${identity[0]}`);
});

test("the receiver finds another machine by its .local name", async () => {
  // The other machine is a namespace at the end of a virtual cable, with a bare mDNS responder.
  await pi.sh(`ip netns add other; ip link add name cable type veth peer name far netns other
    ip -n other address add 10.7.0.2/24 dev far; ip -n other link set far up; ip -n other link set lo up
    nmcli connection add type ethernet con-name cable ifname cable ipv4.method manual ipv4.addresses 10.7.0.1/24 >/dev/null
    nmcli device set cable managed yes; nmcli --wait 300 connection up cable
    cat >/run/other.js <<'END'
      const socket = require("node:dgram").createSocket({ type: "udp4", reuseAddr: true });
      const name = Buffer.from("\\x09krakensdr\\x05local\\0");
      const answer = Buffer.concat([Buffer.from("000084000000000100000000", "hex"), name, Buffer.from("000180010000007800040a070002", "hex")]);
      socket.on("message", (asked) => asked[2] < 128 && asked.includes(name) && socket.send(answer, 5353, "224.0.0.251"));
      socket.bind(5353, () => (socket.addMembership("224.0.0.251", "10.7.0.2"), socket.setMulticastInterface("10.7.0.2")));
      Bun.serve({ port: 8081, fetch: () => (Bun.write("/run/asked", "yes"), new Response("")) });
END
    systemd-run --quiet --unit other -E BUN_BE_BUN=1 -p NetworkNamespacePath=/run/netns/other /usr/bin/safet /run/other.js
    echo 'kraken = "krakensdr.local"' >>/boot/firmware/safet/safet.toml; systemctl restart safet
    timeout 600 sh -c 'until [ -f /run/asked ]; do sleep 2; done'; systemctl stop other`);
  expect(await pi.sh("cat /run/asked")).toBe("yes");
});

test("the initramfs has the drivers of each Pi's card slot, and the firmware has an overlay for the D0 chip", async () => {
  const version = (await pi.sh("uname -r")).trim();
  const packed = await pi.sh("zstd -dc /boot/firmware/initramfs-safet | busybox cpio -t");
  const parts = [
    "brcm,bcm2711-emmc2",
    "brcm,bcm2712-sdhci",
    "brcm,bcm2712c0-aon-pinctrl",
    "brcm,bcm2712d0-aon-pinctrl",
  ];
  for (const part of [...parts, "brcm,brcmstb-gpio", "brcm,bcm2712-mip", "snps,dwc3"]) {
    const needed = await pi.sh(`modprobe -S ${version} --show-depends 'of:NxT(null)C${part}' | grep -o '[^/]*[.]ko'`);
    expect([part, needed.split("\n").filter((module) => !module || !packed.includes(module))]).toEqual([part, []]);
  }
  expect(Bun.file(await card.take("overlays/bcm2712d0.dtbo")).size).toBeGreaterThan(0);
});

test("a burst outlasts a power cut, and in another board the used card is another unit", async () => {
  // The recording plays again into a new log, so that the cut comes just after a burst.
  await pi.sh("systemctl stop safet; rm /var/lib/safet/log.db*; sync; systemctl start safet");
  await pi.page("api/events", (text) => text.includes(NASA_ID));
  const events = await eventIds();
  await pi.cutPower();
  await card.write("safet/safet.toml", `access_key = "${ACCESS_KEY}"`);
  await start("10000000aaaa0002", IMAGER);
  expect(await eventIds()).toEqual(expect.arrayContaining(events));
  expect(await pi.page("history")).toContain(NASA_ID);
  expect((await status()).storage.warning).toBeNull();
  expect((await readIdentity()).filter((part) => identity.includes(part))).toEqual([]);
});

test("with a boot partition that cannot be mounted, the receiver starts on its log and says so", async () => {
  await pi.cutPower();
  pi = await switchOn(card, { serial: "10000000aaaa0002", words: NO_KIOSK });
  // The firmware has read it by now, and the kernel has not yet begun to.
  await card.spoilBootPartition();
  // What is typed before the kernel has its serial port is lost.
  await pi.page("assets/icon.svg");
  await onKiosk("api/status", "The boot partition cannot be read");
  await onKiosk("history", NASA_ID);
});

test("not a byte of the root has changed", async () => {
  await pi.cutPower();
  expect(await card.rootDigest()).toBe(rootDigest);
});
