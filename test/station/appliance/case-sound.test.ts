import { describe, expect, test } from "bun:test";
import { mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { fakeRoot } from "../../support/fake-root.ts";
import { lacksTool, ROOT } from "../../support/needs.ts";
import { run } from "../../support/private-mounts.ts";

const PI_4 = ["platform/audio/Headphones/p", "platform/hdmi0/vc4hdmi0/p", "platform/hdmi1/vc4hdmi1/p"];
const [SPEAKER, MICROPHONE] = ["pci/usb1/1-1/Speaker/p", "pci/usb1/1-2/Microphone/c"];

const edid = (flags) => Buffer.concat([Buffer.alloc(128), Buffer.from([2, 3, 4, flags]), Buffer.alloc(124)]);
const [WITH_SOUND, SILENT] = [edid(0xc1), edid(0x81)];

const sh = (script, env) =>
  run(["bash", "-uc", `. packaging/case/sound.sh; ${script}; true`], { cwd: ROOT, env: { ...process.env, ...env } });

/** Each card is its place among the devices, ALSA's name, and whether it plays or captures. */
function bestCard(wanted, cards, screens = []) {
  const files = screens.map((bytes, index) => [`class/drm/card1-HDMI-A-${index + 1}/edid`, bytes]);
  const sys = fakeRoot(Object.fromEntries(files));
  mkdirSync(join(sys, "class/sound"), { recursive: true });
  cards.forEach((card, index) => {
    const [id, direction] = card.split("/").slice(-2);
    const device = fakeRoot({ id, [`pcmC${index}D0${direction}`]: "" }, join(sys, "devices", card));
    symlinkSync(device, join(sys, `class/sound/card${index}`));
  });
  return sh(`best_card ${wanted}`, { SYSFS: sys }).then((text) => text.trim());
}

describe.skipIf(lacksTool("bash", "aplay"))("the alarm's sound card", () => {
  test.each([
    ["the screen, not the Pi 4's first card", "auto", PI_4, [WITH_SOUND], "hdmi vc4hdmi0"],
    ["the port that has the screen", "auto", PI_4, ["", WITH_SOUND], "hdmi vc4hdmi1"],
    ["the socket, when the screen has no sound", "auto", PI_4, [SILENT], "jack Headphones"],
    ["none on a Pi 5 with such a screen", "auto", PI_4.slice(1), [SILENT], ""],
    [
      "a USB speaker before all, and never a microphone",
      "auto",
      [...PI_4, MICROPHONE, SPEAKER],
      [WITH_SOUND],
      "usb Speaker",
    ],
    ["the one that case.txt asks for", "jack", [...PI_4, SPEAKER], [WITH_SOUND], "jack Headphones"],
    ["no other than that", "usb", PI_4, [WITH_SOUND], ""],
  ])("is %s", async (_title, wanted, cards, screens, best) => {
    expect(await bestCard(wanted, cards, screens)).toBe(best);
  });

  test("one that is missing or does not play is a warning, and so is a socket that may be empty", async () => {
    const alsa = (pcm) => ({ ALSA_CONFIG_PATH: join(fakeRoot({ conf: `pcm.default { ${pcm} }` }), "conf") });
    const [working, broken] = [alsa("type null"), alsa("type hw card 31")];
    const warning = (args, env) => sh(`sound_warning ${args} 100 2>/dev/null`, env);
    expect(await warning("auto '' ''", working)).toContain("no sound card");
    expect(await warning("usb '' ''", working)).toContain("asks for usb");
    expect(await warning("auto usb Absent", broken)).toContain("does not play");
    expect(await warning("auto jack Absent", working)).toContain("headphone socket");
    expect(await warning("jack jack Absent", working)).toBe("");
  });
});
