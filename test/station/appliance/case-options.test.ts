import { describe, expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fakeRoot } from "../../support/fake-root.ts";
import { lacksTool, ROOT } from "../../support/needs.ts";
import { run } from "../../support/private-mounts.ts";

const DEFAULTS = { country: "", rotate: "0", sound: "auto", volume: "100", wifi_name: "", wifi_password: "" };
const READ = `set -euo pipefail; . packaging/case/options.sh; read_options
  for name in "\${!option[@]}"; do echo "$name=\${option[$name]}"; done; echo; printf '%s\\n' "\${problems[@]}"`;

async function read(content, name = "case.txt") {
  const env = { PATH: process.env.PATH, BOOT: fakeRoot({ [`safet/${name}`]: content }) };
  const [values, problems] = (await run(["bash", "-c", READ], { cwd: ROOT, env })).split("\n\n");
  const options = Object.fromEntries(values.split("\n").map((line) => line.split(/=(.*)/, 2)));
  return { options, problems: problems.split("\n").filter(Boolean) };
}

describe.skipIf(lacksTool("bash", "iconv", "dos2unix", "/usr/share/zoneinfo/iso3166.tab"))("case.txt", () => {
  test("as it comes, it holds the defaults", async () => {
    expect(await read(readFileSync(join(ROOT, "packaging/setup/case.txt")))).toEqual({
      options: DEFAULTS,
      problems: [],
    });
  });

  const typed =
    'Country = uk # home\r\nrotate: 90\r\nvolume = 80 %\r\nwifi name = “Café #2”\r\nwifi_password=$(id) `id` \\n"';
  test.each([
    ["UTF-8", Buffer.from(typed)],
    ["UTF-8 with a mark", Buffer.from(`\ufeff${typed}`)],
    ["UTF-16", Buffer.from(`\ufeff${typed}`, "utf16le")],
    ["big-endian UTF-16", Buffer.from(`\ufeff${typed}`, "utf16le").swap16()],
  ])("is read as people type it, in %s", async (_encoding, bytes) => {
    const wifi = { wifi_name: "Café #2", wifi_password: '$(id) `id` \\n"' };
    const options = { ...DEFAULTS, country: "GB", rotate: "90", volume: "80", ...wifi };
    expect(await read(bytes)).toEqual({ options, problems: [] });
  });

  test.each([
    ["country = EN", /line 1: country is a code/],
    ["\nvolume = 0", /line 2: volume is/],
    ["station = Boat 2", /no option station.*safet\.toml/],
    ["GB", /NAME = VALUE/],
    ["wifi_password = short", /8 to 63/],
    [Buffer.from("wifi_name = Café", "latin1"), /as UTF-8/],
    ["{\\rtf1 country = GB}", /not plain text/],
  ])("the mistake in %j is named, and changes nothing", async (content, problem) => {
    expect(await read(content)).toEqual({ options: DEFAULTS, problems: [expect.stringMatching(problem)] });
  });

  test("Notepad's second ending is noticed", async () => {
    expect((await read("country = GB", "case.txt.txt")).problems).toEqual([expect.stringContaining("Rename")]);
  });
});
