import { expect, test } from "bun:test";
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { checkSystem } from "../../../src/cli/doctor-checks.ts";
import { verbatim } from "../../../src/common/coded.ts";
import {
  missingDataWarning,
  scriptWarnings,
  writableRootWarning,
} from "../../../src/station/appliance/system-warnings.ts";
import { say } from "../../../src/words/say.ts";
import { fakeRoot } from "../../support/fake-root.ts";
import { lacksTool } from "../../support/needs.ts";

test.skipIf(lacksTool("/proc/self"))("a log on the root is a warning only where a partition was named for it", () => {
  const named = { "etc/systemd/system/var-lib-safet.mount": "", "var/lib/other": "" };
  const warning = (root, log = "var/lib/safet/log.db") => missingDataWarning(join(root, log), root);
  const onRoot = { "var/lib/safet/log.db": "" };
  expect(say(warning(fakeRoot({ ...named, ...onRoot })))).toContain("stick is missing");
  expect(warning(fakeRoot({ ...named, ...onRoot }), "home/log.db")).toBeNull();
  expect(warning(fakeRoot(onRoot))).toBeNull();
  const withStick = fakeRoot(named);
  // Any other file system will do.
  symlinkSync("/proc", join(withStick, "var/lib/safet"));
  expect(warning(withStick)).toBeNull();
});

test("a root is a warning when the overlay was asked for and did not take", () => {
  const warning = (words, mount) =>
    writableRootWarning(
      fakeRoot({ "proc/cmdline": `rootwait ${words}\n`, "proc/self/mounts": `proc /proc proc rw 0 0\n${mount}\n` }),
    );
  expect(say(warning("overlayroot=tmpfs:recurse=0", "/dev/mmcblk0p2 / ext4 ro 0 0"))).toContain("should be read-only");
  expect(warning("overlayroot=tmpfs:recurse=0", "overlayroot / overlay ro 0 0")).toBeNull();
  expect(warning("", "/dev/mmcblk0p2 / ext4 rw 0 0")).toBeNull();
});

test("each line that the case's scripts leave is a warning", () => {
  const root = fakeRoot({ "run/safet/warnings/start": "Two.\nThree.\n", "run/safet/warnings/screen": "\nOne.\n" });
  expect(scriptWarnings(root)).toEqual(["One.", "Two.", "Three."].map(verbatim));
  expect(scriptWarnings(fakeRoot())).toEqual([]);
  expect(checkSystem("log.db", root).map(({ detail }) => detail)).toEqual(["One.", "Two.", "Three."]);
});
