import { existsSync, lstatSync, readdirSync, readFileSync, readlinkSync } from "node:fs";
import { join } from "node:path";
import { run } from "../test/support/private-mounts.ts";
import { scratch } from "../test/support/safet.ts";
import { thrice } from "./packages.ts";

const RELEASE = "bookworm";

/** A clean Debian with the package's dependencies, from the mirror that this machine's apt uses. */
export async function debianRoot() {
  const query = ["--no-release-info", "--format", "$(REPO_URI)", `Release: ${RELEASE}`, "Component: main"];
  const [mirror] = (await run(["apt-get", "indextargets", ...query])).split("\n");
  const include = "--include=adduser,librtlsdr0,systemd,udev";
  return thrice(async () => {
    const root = scratch();
    // Its mounts end with the namespace, even if it is stopped half way.
    await run(["unshare", "--mount", "debootstrap", "--variant=minbase", include, RELEASE, root, mirror]);
    await run(["chmod", "755", root]);
    return root;
  });
}

/** Runs a shell script in the root, with no network and no process that outlives it. */
export function inRoot(root, script) {
  const isolated = ["unshare", "--mount", "--net", "--pid", "--fork", "--kill-child", `--mount-proc=${root}/proc`];
  const env = { PATH: "/usr/local/bin:/usr/sbin:/usr/bin", LC_ALL: "C" };
  return run([...isolated, "chroot", root, "bash", "-ec", script], { env });
}

/** Every name under these folders, with its mode and what it holds. */
export function snapshot(root, ...folders) {
  const describe = (path) => {
    const entry = lstatSync(join(root, path));
    if (entry.isDirectory())
      return [[path, "folder"], ...readdirSync(join(root, path)).flatMap((name) => describe(join(path, name)))];
    const content = entry.isFile() ? readFileSync(join(root, path), "utf8") : readlinkSync(join(root, path));
    return [[path, `${entry.mode.toString(8)} ${content}`]];
  };
  return Object.fromEntries(folders.filter((folder) => existsSync(join(root, folder))).flatMap(describe));
}
