import { readFileSync, rmSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { freePort } from "../../test/support/live-radio.ts";
import { run } from "../../test/support/private-mounts.ts";
import { until } from "../../test/support/safet.ts";

export const EMULATED_MS = 1_800_000;

// The Pi 4's processor, on a board of QEMU's own. The guest reaches nothing outside.
const BOARD = ["qemu-system-aarch64", "-M", "virt", "-cpu", "cortex-a72", "-m", "2048", "-nodefaults"];
// The image has no login, so the trial asks the kernel's command line for a shell on the serial port.
const SHELL = "console=ttyAMA0 systemd.debug_shell=ttyAMA0 systemd.mask=serial-getty@ttyAMA0.service";
const dropIn = (unit, lines) =>
  `systemd.set_credential_binary=systemd.unit-dropin.${unit}.service:${btoa(`[Service]\n${lines}\n`)}`;
// An emulator on a busy computer needs longer than the case allows.
const PATIENCE = [
  "systemd.default_device_timeout_sec=600 systemd.default_timeout_start_sec=600",
  dropIn("safet-start", "TimeoutStartSec=600"),
].join(" ");
// One core that does an instruction each nanosecond of its own clock, however busy the computer. It is slower to run, and the
// case's own time limits hold. The receiver's events come over the serial port, since the network is up only later.
const COUNTED = ["-smp", "1", "-icount", "shift=0"];
// They go by way of the journal, since the shell hangs the port up as it starts, and would end a receiver that held it.
const EVENTS = dropIn("safet", "StandardOutput=journal+console");

/** Does what a Pi's firmware does: reads config.txt and cmdline.txt, and puts the serial number in the device tree. */
async function firmware(card, board, serial, words) {
  const config = await card.read("config.txt");
  const named = (pattern) => card.take(pattern.exec(config)[1]);
  const tree = join(card.folder, "board.dtb");
  await run([...board, "-display", "none", "-machine", `dumpdtb=${tree}`]);
  await run(["fdtput", "--type", "s", tree, "/", "serial-number", serial]);
  const cmdline = `${(await card.read("cmdline.txt")).trim()} ${SHELL} ${words}`;
  const [kernel, initrd] = [await named(/^kernel=(\S+)/m), await named(/^initramfs (\S+)/m)];
  return ["-dtb", tree, "-kernel", kernel, "-initrd", initrd, "-append", cmdline];
}

/** QEMU's network is not the hotspot, so the card's settings must hold this. */
export const ACCESS_KEY = "the-key-of-the-trial";

/** Switches a board on with the card in it. `words` go on the kernel's command line, and `devices` on QEMU's. */
export async function switchOn(card, { serial, words = "", devices = [], counted = false }) {
  const port = freePort();
  const [monitor, dump] = ["monitor", "screen.ppm"].map((name) => join(card.folder, name));
  rmSync(monitor, { force: true });
  const board = [...BOARD, ...(counted ? COUNTED : ["-smp", "2"])];
  const command = [
    ...board,
    ...(await firmware(card, board, serial, `${counted ? EVENTS : PATIENCE} ${words}`)),
    ...["-drive", `file=${card.path},format=raw,if=none,id=card`, "-device", "virtio-blk-pci,drive=card,romfile="],
    ...["-display", "none", "-serial", "stdio", "-qmp", `unix:${monitor},server,nowait`],
    ...["-netdev", `user,id=net,restrict=on,hostfwd=tcp:127.0.0.1:${port}-:80`],
    ...["-device", "virtio-net-pci,netdev=net,romfile="],
    ...devices,
  ];
  const qemu = Bun.spawn(command, { stdin: "pipe" });
  const onMs = performance.now();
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

  /** One command of QEMU's machine protocol. */
  async function order(execute, values = {}) {
    const socket = connect(monitor);
    socket.write(
      JSON.stringify({ execute: "qmp_capabilities" }) + JSON.stringify({ execute, arguments: values, id: 1 }),
    );
    for await (const line of createInterface({ input: socket })) {
      const answer = JSON.parse(line);
      if (answer.id !== 1) continue;
      socket.destroy();
      if (answer.error) throw new Error(answer.error.desc);
      return answer.return;
    }
  }

  const get = (route, headers = { Authorization: `Bearer ${ACCESS_KEY}` }) =>
    fetch(`http://127.0.0.1:${port}/${route}`, { headers, signal: AbortSignal.timeout(5000) });
  return {
    get,
    wait,
    says: (words) => wait(() => said.includes(words), words),
    /** Since switching on, in a machine that is counted. */
    async elapsed() {
      const { icount } = await order("query-replay");
      return { wallS: (performance.now() - onMs) / 1000, instructions: icount };
    },
    /** What the display shows, as a PPM file's bytes. */
    screendump: () => order("screendump", { filename: dump }).then(() => readFileSync(dump)),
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
