// The console's script on a terminal, over the real receiver and the real aplay.
import { expect, test } from "bun:test";
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { openCase } from "../../support/case.ts";
import { cellsOf, readScreen } from "../../support/console.ts";
import { fakeRoot } from "../../support/fake-root.ts";
import { lacksTool, ROOT } from "../../support/needs.ts";
import { startReceiver, until } from "../../support/safet.ts";

const ROWS = 30;

function openConsole(url, options = {}) {
  const folder = fakeRoot({
    speaker: "",
    "class/sound/card0/id": "Speaker",
    "class/sound/card0/pcmC0D0p": "",
    "class/graphics/fbcon/rotate": "0\n",
    "class/tty/tty0/active": "tty1\n",
  });
  const at = (name) => join(folder, name);
  writeFileSync(at("alsa"), `pcm.default { type file; file "|cat >>${at("played")}"; slave.pcm { type null } }`);
  let said = "";
  const decoder = new TextDecoder();
  const data = (_, bytes) => (said += decoder.decode(bytes, { stream: true }));
  const files = { WARNINGS: at("warnings"), SPEAKER: at("speaker"), PAGE_IS_UP: at("kiosk/up"), SYSFS: folder };
  const script = Bun.spawn([join(ROOT, "packaging/case/console")], {
    env: { ...process.env, ...files, ALSA_CONFIG_PATH: at("alsa"), PORT: new URL(url).port, ...options },
    terminal: { cols: 100, rows: ROWS, data },
  });
  const read = (name) => (existsSync(at(name)) ? readFileSync(at(name), "latin1") : "");
  const paintings = () => said.split("\x1b[1H").slice(1);
  const large = () => {
    const rows = cellsOf(`\x1b[1H${paintings().at(-2)}`);
    return rows.length === ROWS ? readScreen(rows).large : "";
  };
  return {
    folder,
    read,
    said: () => said,
    /** How many of the loud tune's samples were played. */
    loudness: () => read("played").split("\xc0").length - 1,
    shows: (pattern) => until(() => pattern.test(large()), `${pattern}`),
    async redraws(times) {
      const wanted = paintings().length + times;
      await until(() => paintings().length >= wanted, "more paintings");
    },
    [Symbol.dispose]: () => script.kill("SIGKILL"),
  };
}

const consoleTest = test.concurrent.skipIf(lacksTool("bash", "aplay", "flock"));

consoleTest("it sounds until a phone acknowledges, and says when the receiver hangs or dies", async () => {
  await using receiver = await startReceiver(["--radio", "drill"]);
  using screen = openConsole(receiver.url, { ROTATE: "90" });
  await screen.shows(/^DRILL HOMER STARTED HOMER PRESENT/);
  await until(screen.loudness, "the alarm");
  expect(screen.read("class/graphics/fbcon/rotate_all")).toBe("3\n");
  const keys = (await receiver.status()).signals.alarms.map(({ key }) => key).join(" ");
  await fetch(`${receiver.url}/acknowledge`, { method: "POST", body: new URLSearchParams({ keys }) });
  await screen.shows(/^DRILL (TEST BEACON )?HOMER PRESENT/);
  const loudness = screen.loudness();
  await screen.redraws(3);
  expect(screen.loudness()).toBe(loudness);

  receiver.child.kill("SIGSTOP");
  await screen.shows(/^RECEIVER STOPPED HOMER UNKNOWN 406 UNKNOWN$/);
  receiver.child.kill("SIGCONT");
  await screen.shows(/^DRILL/);
  await receiver.stop("SIGKILL");
  await screen.shows(/^RECEIVER STOPPED/);
});

consoleTest("a deaf receiver gets the low tune", async () => {
  await using safet = openCase();
  safet.loseRadio("Unplugged.");
  safet.pass(6);
  using screen = openConsole(safet.serve().url);
  // Each half wave is a run of one byte, at 11,520 a second.
  const pitchesHz = () => [
    ...new Set(
      screen
        .read("played")
        .match(/\xc0+(?=@)/g)
        ?.map(({ length }) => 5760 / length),
    ),
  ];
  await until(() => pitchesHz().length >= 3, "three pitches");
  expect(pitchesHz().slice(0, 3)).toEqual([384, 360, 240]);
});

consoleTest("it leaves the display and the speaker to the page, and takes them back when the kiosk ends", async () => {
  await using receiver = await startReceiver(["--radio", "drill"]);
  using screen = openConsole(receiver.url);
  await until(screen.loudness, "the alarm");
  fakeRoot({ "kiosk/up": "", "class/tty/tty0/active": "tty7\n" }, screen.folder);
  await until(() => screen.said().includes("The page has stopped"), "the console to stand down");
  const loudness = screen.loudness();
  const { clock } = await receiver.status();
  await until(async () => (await receiver.status()).clock.uptimeS > clock.uptimeS + 1.5, "three of its turns");
  expect([screen.loudness(), screen.said().includes("[12;1]")]).toEqual([loudness, false]);
  rmSync(join(screen.folder, "kiosk"), { recursive: true });
  await until(() => screen.loudness() > loudness && screen.said().includes("[12;1]"), "the console to come back");
});
