import { join } from "node:path";
import { freePort } from "../../test/support/live-radio.ts";
import { run } from "../../test/support/private-mounts.ts";
import { until } from "../../test/support/safet.ts";

export const EMULATED_MS = 900_000;

// The Pi 4's processor, on a board of QEMU's own. The guest reaches nothing outside.
const BOARD = ["qemu-system-aarch64", "-M", "virt", "-cpu", "cortex-a72", "-smp", "2", "-m", "2048", "-nodefaults"];
// The image has no login, so the trial asks the kernel's command line for a shell on the serial port.
const SHELL = "console=ttyAMA0 systemd.debug_shell=ttyAMA0 systemd.mask=serial-getty@ttyAMA0.service";
// An emulator on a busy computer needs longer than the case allows.
const PATIENCE = [
  "systemd.default_device_timeout_sec=600 systemd.default_timeout_start_sec=600",
  `systemd.set_credential_binary=systemd.unit-dropin.safet-start.service:${btoa("[Service]\nTimeoutStartSec=600\n")}`,
].join(" ");

/** Does what a Pi's firmware does: reads config.txt and cmdline.txt, and puts the serial number in the device tree. */
async function firmware(card, serial, words) {
  const config = await card.read("config.txt");
  const named = (pattern) => card.take(pattern.exec(config)[1]);
  const tree = join(card.folder, "board.dtb");
  await run([...BOARD, "-display", "none", "-machine", `dumpdtb=${tree}`]);
  await run(["fdtput", "--type", "s", tree, "/", "serial-number", serial]);
  const cmdline = `${(await card.read("cmdline.txt")).trim()} ${SHELL} ${PATIENCE} ${words}`;
  const [kernel, initrd] = [await named(/^kernel=(\S+)/m), await named(/^initramfs (\S+)/m)];
  return ["-dtb", tree, "-kernel", kernel, "-initrd", initrd, "-append", cmdline];
}

/** QEMU's network is not the hotspot, so the card's settings must hold this. */
export const ACCESS_KEY = "the-key-of-the-trial";

/** Switches a board on with the card in it. `words` go on the kernel's command line, and `devices` on QEMU's. */
export async function switchOn(card, { serial, words = "", devices = [] }) {
  const port = freePort();
  const command = [
    ...BOARD,
    ...(await firmware(card, serial, words)),
    ...["-drive", `file=${card.path},format=raw,if=none,id=card`, "-device", "virtio-blk-pci,drive=card,romfile="],
    ...["-display", "none", "-serial", "stdio"],
    ...["-netdev", `user,id=net,restrict=on,hostfwd=tcp:127.0.0.1:${port}-:80`],
    ...["-device", "virtio-net-pci,netdev=net,romfile="],
    ...devices,
  ];
  const qemu = Bun.spawn(command, { stdin: "pipe" });
  let said = "";
  (async () => {
    for await (const bytes of qemu.stdout) said += Buffer.from(bytes).toString().replaceAll("\r", "");
  })();

  async function wait(condition, what) {
    const ended = () => qemu.exitCode !== null;
    const result = await until(() => ended() || condition(), what, EMULATED_MS).catch(() => null);
    if (result && !ended()) return result;
    throw new Error(`Gave up waiting for ${what}. The console ended with:\n${said.slice(-4000)}`);
  }

  const get = (route, headers = { Authorization: `Bearer ${ACCESS_KEY}` }) =>
    fetch(`http://127.0.0.1:${port}/${route}`, { headers, signal: AbortSignal.timeout(5000) });
  return {
    get,
    /** Waits until the route answers with something that passes the check, and returns its text. */
    page(route, check = () => true) {
      return wait(async () => {
        const text = await get(route)
          .then((response) => response.ok && response.text())
          .catch(() => null);
        return text && check(text) ? text : Bun.sleep(1000);
      }, `/${route}`);
    },
    /** Runs a script as root, and returns what it printed. */
    async sh(script) {
      const from = said.length;
      const encoded = Buffer.from(script).toString("base64");
      qemu.stdin.write(
        `echo; echo BEGIN$?; echo ${encoded} | base64 -d | bash -e 2>&1 | cat; echo END\${PIPESTATUS[2]}\n`,
      );
      const [, text, code] = await wait(() => /BEGIN0\n(.*)END(\d+)\n/s.exec(said.slice(from)), script);
      if (code !== "0") throw new Error(`${script} ended with ${code}:\n${text}`);
      return text.trim();
    },
    /** With no warning to the guest, whose caches are lost. */
    async cutPower() {
      qemu.kill("SIGKILL");
      await qemu.exited;
    },
  };
}
