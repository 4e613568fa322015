import { test } from "bun:test";
import { scratch } from "./safet.ts";

const UNSHARE = ["unshare", "--map-root-user", "--mount"];
const inside = process.env.SAFET_PRIVATE_MOUNTS === "1";

/** Runs a command to its end, and throws what it said if it fails. */
export async function run(command, options) {
  const child = Bun.spawn(command, { stderr: "pipe", ...options });
  const [stdout, stderr, code] = await Promise.all([child.stdout.text(), child.stderr.text(), child.exited]);
  if (code !== 0) throw new Error(`${command.join(" ")} ended with ${code}:\n${stdout}${stderr}`);
  return stdout + stderr;
}

/** Declares tests that mount disks. `file` runs again in a mount namespace of its own, which takes them with it. */
export function withPrivateMounts(file, title, declare) {
  if (inside) return declare();
  const possible = Bun.which("unshare") && Bun.spawnSync([...UNSHARE, "mount", "-t", "tmpfs", "x", scratch()]).success;
  if (!possible) console.warn("SKIPPED: tests that need a mount namespace");
  const env = { ...process.env, SAFET_PRIVATE_MOUNTS: "1" };
  const again = [...UNSHARE, process.execPath, "test", "--timeout=60000", file];
  test.skipIf(!possible)(title, () => run(again, { env }), 240_000);
}

/** A small disk, for use with `await using`. */
export async function smallDisk(megabytes = 8) {
  const folder = scratch();
  await run(["mount", "-t", "tmpfs", "-o", `size=${megabytes}m`, "small", folder]);
  return {
    folder,
    fill: () => Bun.spawnSync(["dd", "if=/dev/zero", `of=${folder}/filler`, "bs=4096"]),
    free: () => run(["rm", `${folder}/filler`]),
    remount: (access) => run(["mount", "-o", `remount,${access}`, "small", folder]),
    [Symbol.asyncDispose]: () => run(["umount", "--lazy", folder]),
  };
}
