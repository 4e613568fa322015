import { existsSync, lstatSync, mkdirSync, readdirSync, readFileSync, readlinkSync } from "node:fs";
import { join } from "node:path";
import { run } from "../test/support/private-mounts.ts";
import { scratch } from "../test/support/safet.ts";
import { thrice } from "./packages.ts";

const RELEASE = "bookworm";

/** The mirror that this machine's apt uses. */
async function debianMirror() {
  const query = ["--no-release-info", "--format", "$(REPO_URI)", `Release: ${RELEASE}`, "Component: main"];
  return (await run(["apt-get", "indextargets", ...query])).split("\n")[0];
}

/** Unpacks Debian's arm64 packages into a folder, without teaching this machine's apt a second architecture. */
export async function unpackArm64(names) {
  const folder = scratch();
  mkdirSync(join(folder, "lists/partial"), { recursive: true });
  const keyring = "/usr/share/keyrings/debian-archive-keyring.gpg";
  await Bun.write(
    join(folder, "sources.list"),
    `deb [arch=arm64 signed-by=${keyring}] ${await debianMirror()} ${RELEASE} main`,
  );
  const options = {
    "Dir::Etc::sourcelist": join(folder, "sources.list"),
    "Dir::Etc::sourceparts": "-",
    "Dir::State::lists": join(folder, "lists"),
    "Dir::State::status": "/dev/null",
    "Dir::Cache": folder,
    "APT::Architecture": "arm64",
    "APT::Architectures": "arm64",
  };
  const apt = ["apt-get", "-qq", ...Object.entries(options).flatMap((option) => ["-o", option.join("=")])];
  await thrice(() => run([...apt, "update"]).then(() => run([...apt, "download", ...names], { cwd: folder })));
  for (const file of readdirSync(folder).filter((name) => name.endsWith(".deb"))) {
    await run(["dpkg-deb", "--extract", file, "root"], { cwd: folder });
  }
  return join(folder, "root");
}

/** A clean Debian with the package's dependencies. */
export async function debianRoot() {
  const mirror = await debianMirror();
  const include = "--include=adduser,dos2unix,librtlsdr0,systemd,udev";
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
