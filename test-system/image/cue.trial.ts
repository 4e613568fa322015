// A case with a display and a speaker is switched on beside a homer. Its first test times any release's image.
import { afterAll, expect, setDefaultTimeout, test } from "bun:test";
import { existsSync, readFileSync } from "node:fs";
import { loadavg } from "node:os";
import { join } from "node:path";
import { lacksTool } from "../../test/support/needs.ts";
import { safet } from "../../test/support/safet.ts";
import { writeCard } from "./card.ts";
import { readDisplay } from "./display.ts";
import { ACCESS_KEY, EMULATED_MS, switchOn } from "./machine.ts";

setDefaultTimeout(2 * EMULATED_MS);
lacksTool("qemu-system-aarch64", "fdtput", "mcopy", "sfdisk", "xz");

const RECORDING = "homer_121.5M_24k.cu8";
const CUE = /HOMER PRESENT/;
const WAV_HEADER_BYTES = 44;
const LOOK_EVERY_MS = 1000;

let [card, pi] = [];
/** Each look at the display, from the first cue to the page. */
const seen = [];

const played = () => {
  const path = join(card.folder, "speaker.wav");
  return existsSync(path) ? readFileSync(path).subarray(WAV_HEADER_BYTES) : Buffer.alloc(0);
};
const sounds = (from = played().length) =>
  pi.wait(() => played().subarray(from).some(Boolean) || Bun.sleep(LOOK_EVERY_MS), "the alarm");
const player = () => pi.sh("cat /proc/$(awk '/owner_pid/ {print $3}' /proc/asound/card0/pcm0p/sub0/status)/cmdline");

function shows(check, what, turned) {
  return pi.wait(async () => {
    await Bun.sleep(LOOK_EVERY_MS);

    const display = readDisplay(await pi.screendump(), turned);
    return check(display);
  }, what);
}
const reads = (pattern, turned) => shows(({ large }) => pattern.test(large), `${pattern}`, turned);

afterAll(() => pi?.cutPower());

test("from power to the receiver, the first cue and the page", async () => {
  card = await writeCard(process.env.SAFET_IMAGE);
  const made = await safet(["simulate", "homer", "--at", "0", "--duration", "900", "-o", join(card.folder, RECORDING)]);
  expect(made.code).toBe(0);
  await card.write(`safet/${RECORDING}`, Bun.file(join(card.folder, RECORDING)));
  await card.write(
    "safet/safet.toml",
    `access_key = "${ACCESS_KEY}"\nradios = ["file:/boot/firmware/safet/${RECORDING}"]\nsignals = ["homer"]`,
  );
  await card.write("safet/case.txt", "country = GB\nvolume = 60");
  const devices = [
    ...["-device", "virtio-gpu-pci,xres=800,yres=480,romfile=", "-device", "qemu-xhci"],
    ...[
      "-audiodev",
      `wav,id=speaker,path=${join(card.folder, "speaker.wav")}`,
      "-device",
      "usb-audio,audiodev=speaker",
    ],
  ];
  pi = await switchOn(card, { serial: "10000000aaaa0001", devices, counted: true });

  async function reach(stage) {
    const { wallS, instructions } = await pi.elapsed();
    const load = loadavg()[0].toFixed(1);
    console.log(
      `Power to ${stage}: ${(instructions / 1e9).toFixed(1)} billion instructions, ${wallS.toFixed(0)} s at a load of ${load}.`,
    );
  }
  await Promise.all([
    shows(async ({ page, large }) => {
      if (seen.length === 0 && !page && !CUE.test(large)) return false;
      if (seen.length === 0) await reach("first cue");
      seen.push({ large, ...(await pi.elapsed()) });
      return page;
    }, "the page").then(() => reach("page")),
    sounds(0).then(() => reach("alarm")),
    pi.says("RADIO READY").then(() => reach("receiver")),
    pi.says("HOMER PRESENT").then(() => reach("detection")),
  ]);
  expect(await pi.sh("systemctl show -P NRestarts safet")).toBe("0");
});

test("the console has the homer for most of the time until the page comes", () => {
  const cued = seen.filter(({ large }) => CUE.test(large));
  console.log(`It was on the console at ${cued.length} of the ${seen.length - 1} looks between.`);
  expect(cued.length).toBeGreaterThan(seen.length / 2);
});

test("the page then has the speaker, at the volume of case.txt", async () => {
  await pi.wait(async () => (await player().catch(() => "")).includes("chromium"), "the browser to play");
  await sounds();
  expect(await pi.sh("amixer -M")).toMatch(/\[(59|60|61)%\]/);
});

test("the console takes both back from a kiosk that hangs, and turns as case.txt says", async () => {
  // The kiosk stays away, so that the rest is not a race with it.
  await pi.sh(`mkdir /run/systemd/system/safet-kiosk.service.d
    printf '[Service]\\nRestart=no\\n' >/run/systemd/system/safet-kiosk.service.d/once.conf
    systemctl daemon-reload; kill -STOP $(systemctl show -P MainPID safet-kiosk)`);
  await reads(CUE);
  await sounds();
  await pi.page("api/status", (text) => text.includes("The page in the case has stopped"));
  await pi.sh("sed -i s/ROTATE=0/ROTATE=90/ /run/safet/screen; systemctl restart safet-console");
  await reads(CUE, true);
});

test("it says when the receiver hangs", async () => {
  await pi.sh("kill -STOP $(systemctl show -P MainPID safet)");
  await reads(/^RECEIVER STOPPED HOMER UNKNOWN 406 UNKNOWN$/, true);
});
