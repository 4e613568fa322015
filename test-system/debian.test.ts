// One Debian root lives through these tests in order: installed, set up, upgraded, undone, removed and purged.

import { beforeAll, describe, expect, setDefaultTimeout, test } from "bun:test";
import { copyFileSync, existsSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { loadSettings } from "../src/settings/file.ts";
import { readHotspot } from "../src/station/appliance/hotspot.ts";
import { scriptWarnings } from "../src/station/appliance/system-warnings.ts";
import { say } from "../src/words/say.ts";
import { fakeRoot } from "../test/support/fake-root.ts";
import { lacksTool, ROOT } from "../test/support/needs.ts";
import { run } from "../test/support/private-mounts.ts";
import { NASA_ID } from "../test/support/reports.ts";
import { scratch, until } from "../test/support/safet.ts";
import { lacksDongle, PlayedDongles } from "../test/support/usb-dongle/dongles.ts";
import { debianRoot, inRoot, snapshot } from "./debian-root.ts";
import { makePackage, recordBurst, SLOW_MS } from "./packages.ts";

setDefaultTimeout(SLOW_MS);

const CMDLINE = "console=tty1 root=PARTUUID=1234-02 rootfstype=ext4 rootwait\n";
const UUID = "0a1b2c3d-0000-4000-8000-123456789abc";
const AS_SERVICE = "setpriv --reuid safet --regid safet --clear-groups";
const SET_UP = "safet-setup --country gb --gps --clock ds3231 --read-only --data /stick.img";

// Chromium and the rest would take minutes to fetch. This apt-get marks them installed, and leaves empty programs.
const PI = {
  "boot/firmware/cmdline.txt": CMDLINE,
  "boot/firmware/config.txt": "auto_initramfs=1\n",
  "etc/cloud/cloud.cfg": "",
  "usr/local/bin/apt-get": `#!/bin/sh
    for name; do case $name in update|install|-*) ;; *) touch /tmp/installed-$name;; esac; done
    for program in bin/cage bin/nmcli sbin/iw sbin/rfkill; do install /dev/null /usr/$program; done`,
  "usr/local/bin/dpkg-query": "#!/bin/sh\nfor name; do :; done; [ -e /tmp/installed-$name ] && printf installed",
};

test.skipIf(lacksTool("shellcheck"))("shellcheck passes every script", async () => {
  const cwd = join(ROOT, "packaging");
  const scripts = (await run(["grep", "-rl", "^#!/bin/"], { cwd })).trim().split("\n");
  expect(scripts).toContain("safet-setup");
  const check = ["shellcheck", "--external-sources", "--check-sourced", "--source-path=SCRIPTDIR"];
  expect(await run([...check, ...scripts], { cwd })).toBe("");
});

describe.skipIf(lacksTool("debootstrap", "dpkg-deb"))("in a clean Debian root", () => {
  let root = "";
  let plain = {};
  const sh = (script) => inRoot(root, script);
  const text = (path) => readFileSync(join(root, path), "utf8");
  const system = () =>
    snapshot(
      root,
      "etc/systemd",
      "etc/NetworkManager",
      "etc/safet",
      "etc/modprobe.d",
      "etc/cloud",
      "etc/udev",
      "boot/firmware/cmdline.txt",
      "boot/firmware/config.txt",
      "var/lib/safet-setup",
    );
  const history = () => sh(`${AS_SERVICE} safet export csv --db /var/lib/safet/log.db`);

  beforeAll(async () => {
    if (process.getuid() !== 0) throw new Error("These tests need root, for debootstrap and chroot.");
    const [made, deb] = await Promise.all([debianRoot(), makePackage(process.arch === "arm64" ? "arm64" : "amd64")]);
    root = made;
    copyFileSync(deb, join(root, "safet.deb"));
    await recordBurst(join(root, "burst_406.025M_250k.cu8"));
  });

  test("the package installs, and works as its own unprivileged user", async () => {
    await sh("dpkg --install /safet.deb");
    expect(await sh("systemctl is-enabled safet safet-kiosk || true")).toBe("enabled\ndisabled\n");
    expect(await sh("systemd-analyze verify safet.service")).toBe("");
    await sh("systemd-analyze security --offline=true --threshold=40 safet.service safet-console.service");
    expect(await sh("cat /lib/modprobe.d/safet* /lib/udev/rules.d/*safet*")).toMatch(/dvb_usb_rtl28xxu.*2838/s);
    for (const name of ["LICENSE", "NOTICES.md"]) expect(text(`usr/share/doc/safet/${name}`)).toContain("MIT");
    await sh(`${AS_SERVICE} safet scan /burst_406.025M_250k.cu8 --db /var/lib/safet/log.db`);
    expect(await history()).toContain(NASA_ID);
    await sh(`echo 'station = "Boat 2"' >> /var/lib/safet/safet.toml`);
  });

  test.skipIf(lacksDongle() || lacksTool("systemd-nspawn"))(
    "the confined service hears a dongle, and systemd starts it afresh when the driver hangs",
    async () => {
      const booted = scratch();
      await run(["cp", "--archive", `${root}/.`, booted]);
      const folder = join(booted, "opt");
      const air = new PlayedDongles({ folder });
      air.homer();
      copyFileSync(air.env.LD_PRELOAD, join(folder, "dongle.so"));
      const service =
        "[Service]\nEnvironment=LD_PRELOAD=/opt/dongle.so DONGLE_SCENE=/opt/scene\nStandardOutput=append:/opt/said";
      fakeRoot({ "etc/systemd/system/safet.service.d/dongle.conf": service, "opt/said": "" }, booted);
      const alone = ["--private-network", "--register=no", "--keep-unit", "--console=passive"];
      const machine = Bun.spawn(["systemd-nspawn", "--quiet", "--boot", "--directory", booted, ...alone]);
      const saidTimes = (words, count) =>
        until(() => readFileSync(join(folder, "said"), "utf8").split(words).length > count, words, 90_000);
      try {
        await saidTimes("HOMER PRESENT", 1);
        air.setState("hung");
        await saidTimes("has hung", 1);
        air.setState("ok");
        await saidTimes("HOMER PRESENT", 2);
      } finally {
        machine.kill();
        await machine.exited;
      }
    },
  );

  test("the set-up refuses what it cannot do, and a preview changes nothing", async () => {
    await expect(sh("safet-setup --country GB")).rejects.toThrow(/with 1:.*not Raspberry Pi OS/s);
    fakeRoot(PI, root);
    await sh(`chmod 644 /boot/firmware/*; truncate -s 8M /stick.img; mkfs.ext4 -q -U ${UUID} /stick.img`);
    plain = system();
    await expect(sh("safet-setup")).rejects.toThrow(/with 2:.*--country/s);
    await expect(sh("safet-setup --country 'G/;'")).rejects.toThrow(/with 2:.*two letters/s);
    await expect(sh("safet-setup --country GB --read-only")).rejects.toThrow(/with 2:.*--data/s);
    await expect(sh("safet-setup --country GB --data /safet.deb")).rejects.toThrow(/with 1:.*not an ext4/s);
    expect(await sh(`${SET_UP} --preview`)).toMatch(/^(Would .*\n){15,}$/);
    expect(system()).toEqual(plain);
    expect(["tmp/installed-cage", "boot/firmware/safet"].filter((path) => existsSync(join(root, path)))).toEqual([]);
  });

  test("it makes the appliance, and a second run changes nothing", async () => {
    await sh(SET_UP);
    const { ssid, password } = readHotspot(join(root, "etc/safet/hotspot.json"));
    const keyfile = "etc/NetworkManager/system-connections/safet-hotspot.nmconnection";
    expect(password).toMatch(/^[a-z2-9]{12}$/);
    expect(text(keyfile).split("\n")).toEqual(expect.arrayContaining([`ssid=${ssid}`, `psk=${password}`, "proto=rsn"]));
    expect(statSync(join(root, keyfile)).mode & 0o777).toBe(0o600);
    expect(await sh(`${AS_SERVICE} cat /etc/safet/hotspot.json`)).toContain(password);
    expect(text("boot/firmware/cmdline.txt")).toBe(CMDLINE.replace("\n", " overlayroot=tmpfs:recurse=0\n"));
    expect(text("boot/firmware/config.txt")).toContain(
      "[pi5]\nusb_max_current_enable=1\n[all]\ndtoverlay=i2c-rtc,ds3231",
    );
    expect(text("boot/firmware/safet/case.txt")).toContain("\r\ncountry = GB\r\n");
    expect(text("etc/systemd/system/var-lib-safet.mount")).toContain(UUID);
    expect(loadSettings(join(root, "boot/firmware/safet/safet.toml"))).toMatchObject({
      settings: { station: "Boat 2", gpsd: { host: "localhost" } },
      problems: [],
    });
    expect(
      await sh(
        "systemd-analyze verify safet{,-kiosk,-console,-wifi,-start,-clock}.service safet-clock.path var-lib-safet.mount",
      ),
    ).toBe("");
    expect(await sh("systemctl is-enabled safet{,-kiosk,-wifi}")).toBe("enabled\n".repeat(3));

    const made = system();
    for (const again of [SET_UP, "safet-setup"]) expect(await sh(again)).toStartWith("Nothing had to change.");
    expect(system()).toEqual(made);
    await sh("safet-setup --new-password --writable");
    expect(readHotspot(join(root, "etc/safet/hotspot.json")).password).not.toBe(password);
    expect(text("boot/firmware/cmdline.txt")).toBe(CMDLINE);
  });

  describe("at each start", () => {
    const hotspot = () => readHotspot(join(root, "etc/safet/hotspot.json"));
    const identity = () => [hotspot().ssid, hotspot().password, text("etc/machine-id")];
    async function start(serial, mount = "--bind") {
      fakeRoot({ "sys/firmware/devicetree/base/serial-number": `${serial}\0` }, root);
      await sh(`mount ${mount} /boot/firmware /boot/firmware; /usr/lib/safet/start`);
      return scriptWarnings(root).map((fact) => say(fact));
    }

    test("a case with no files of its own on the card makes a hotspot once, and keeps its identity", async () => {
      const machine = text("etc/machine-id");
      await sh("rm /boot/firmware/safet/{unit,case}.txt");
      expect(await start("10000000aaaa0001")).toEqual([]);
      const first = identity();
      expect(await start("10000000aaaa0001")).toEqual([]);
      expect([identity(), first[2]]).toEqual([first, machine]);
      expect(text("etc/safet/wifi-country")).toBe("COUNTRY=GB\n");
    });

    test("a copy of a used card is another unit in another board, and stays that unit", async () => {
      const first = identity();
      await start("10000000aaaa0002");
      const second = identity();
      expect(second.filter((part) => first.includes(part))).toEqual([]);
      expect(text("etc/NetworkManager/system-connections/safet-hotspot.nmconnection")).toContain(second[1]);
      await start("10000000aaaa0002");
      await sh("safet-setup");
      expect(identity()).toEqual(second);
    });

    test("a card that cannot be written still gives a hotspot, and says so", async () => {
      const { password } = hotspot();
      expect(await start("10000000aaaa0003", "--bind -o ro")).toEqual([expect.stringContaining("cannot be written")]);
      expect(hotspot().password).not.toBe(password);
    });

    test("case.txt overrides the set-up's country, and its mistakes reach the screen", async () => {
      fakeRoot({ "boot/firmware/safet/case.txt": "country = nz\nrotate = 45\nvolume = 60" }, root);
      expect(await start("10000000aaaa0002")).toEqual(["case.txt line 2: rotate is 0, 90, 180 or 270."]);
      expect(text("etc/safet/wifi-country")).toBe("COUNTRY=NZ\n");
      expect(text("run/safet/screen")).toBe("ROTATE=0\nSOUND=auto\nVOLUME=60\n");
      await sh("safet-setup --country GB; rm -r /run/safet");
      expect(text("boot/firmware/safet/case.txt")).toBe("country = GB\r\nrotate = 45\r\nvolume = 60\r\n");
    });
  });

  test("an upgrade keeps the log, the settings and the set-up", async () => {
    const before = [system(), snapshot(root, "var/lib/safet", "boot")];
    await sh(`dpkg-deb --raw-extract /safet.deb /tmp/next; sed -i 's/^Version: .*/Version: 99.0/' /tmp/next/DEBIAN/control
      dpkg-deb -Znone --build /tmp/next /next.deb; dpkg --install /next.deb`);
    expect(await sh("/usr/bin/dpkg-query --status safet")).toMatch(/install ok installed.*Version: 99\.0/s);
    expect([system(), snapshot(root, "var/lib/safet", "boot")]).toEqual(before);
    expect(await history()).toContain(NASA_ID);
  });

  test("the undo leaves the system as it was", async () => {
    await sh("safet-setup --read-only; safet-setup --undo");
    expect(system()).toEqual(plain);
    expect(await sh("safet-setup --undo")).toContain("nothing to undo");
  });

  test("removing and purging leave only the log and the settings", async () => {
    const kept = snapshot(root, "var/lib/safet", "boot/firmware/safet");
    await sh(`${SET_UP}; dpkg --remove safet; dpkg --purge safet`);
    expect(snapshot(root, "var/lib/safet", "boot/firmware/safet")).toEqual(kept);
    expect(text("boot/firmware/cmdline.txt")).toBe(CMDLINE);
    expect(await sh("find /etc /usr /var -name '*safet*' -prune")).toBe("/var/lib/safet\n");
    await sh("dpkg --install /safet.deb");
    expect(await history()).toContain(NASA_ID);
  });
});
