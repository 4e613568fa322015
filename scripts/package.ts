// `npm run package [-- --arch arm64] [--out FOLDER]`: the Debian packages, for arm64 and amd64.
import {
  chmodSync,
  cpSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { version } from "../package.json";
import lock from "../package-lock.json";
import { settingsTemplate } from "../src/words/settings-template.ts";

const ARCHITECTURES = {
  arm64: { cpu: "arm64", runtime: "@oven/bun-linux-aarch64" },
  amd64: { cpu: "x64", runtime: "@oven/bun-linux-x64" },
} as const;
type Architecture = keyof typeof ARCHITECTURES;

/** Where each file or folder of the checkout goes. */
const CONTENTS = {
  DEBIAN: "packaging/debian",
  "usr/sbin/safet-setup": "packaging/safet-setup",
  "usr/lib/safet": "packaging/case",
  "usr/share/safet/setup": "packaging/setup",
  "lib/systemd/system": "packaging/systemd",
  "lib/udev/rules.d/60-safet.rules": "packaging/udev.rules",
  "lib/modprobe.d/safet-blacklist-dvb.conf": "packaging/blacklist-dvb.conf",
  "usr/share/doc/safet/copyright": "LICENSE",
  "usr/share/doc/safet/LICENSE": "LICENSE",
  "usr/share/doc/safet/NOTICES.md": "NOTICES.md",
  "usr/share/doc/safet/CHANGELOG.md": "CHANGELOG.md",
  "usr/share/doc/safet/docs": "docs",
};
const PROGRAMS = /^(usr\/s?bin\/|usr\/lib\/safet\/[^.]+$|DEBIAN\/p)/;

function run(command: string[], cwd?: string): string {
  const { success, stdout } = Bun.spawnSync(command, { cwd, stderr: "inherit" });
  if (!success) throw new Error(`This failed: ${command.join(" ")}`);
  return stdout.toString().trim();
}

/** npm installs only this machine's Bun, so another's is fetched as a tarball and checked against the lockfile. */
function runtimeFor(architecture: Architecture, folder: string): string {
  const { cpu, runtime } = ARCHITECTURES[architecture];
  if (process.platform === "linux" && process.arch === cpu) return process.execPath;
  const locked = lock.packages[`node_modules/${runtime}`];
  const tarball = run([
    "npm",
    "pack",
    "--silent",
    "--prefer-offline",
    "--pack-destination",
    folder,
    `${runtime}@${locked.version}`,
  ]);
  const digest = new Bun.CryptoHasher("sha512").update(readFileSync(join(folder, tarball))).digest("base64");
  if (`sha512-${digest}` !== locked.integrity) throw new Error(`${tarball} is not the one in package-lock.json.`);
  run(["tar", "xzf", tarball], folder);
  return join(folder, "package/bin/bun");
}

/** Sets modes whatever the umask and the checkout had. Returns the size in KiB. */
function tidy(root: string): number {
  let bytes = 0;
  for (const name of ["", ...readdirSync(root, { recursive: true, encoding: "utf8" })]) {
    const entry = statSync(join(root, name));
    chmodSync(join(root, name), entry.isDirectory() || PROGRAMS.test(name) ? 0o755 : 0o644);
    bytes += entry.size;
  }
  return Math.ceil(bytes / 1024);
}

function makePackage(architecture: Architecture, outFolder: string, folder: string): string {
  const root = join(folder, architecture);
  for (const [target, source] of Object.entries(CONTENTS)) cpSync(source, join(root, target), { recursive: true });
  // With CRLF, since its next editor is likely to be on Windows.
  writeFileSync(join(root, "usr/share/safet/safet.toml"), settingsTemplate().replaceAll("\n", "\r\n"));
  run([
    process.execPath,
    "scripts/build.ts",
    `--outfile=${join(root, "usr/bin/safet")}`,
    `--target=bun-linux-${ARCHITECTURES[architecture].cpu}`,
    `--compile-executable-path=${runtimeFor(architecture, folder)}`,
  ]);
  const control = join(root, "DEBIAN/control");
  const fields: Record<string, unknown> = { VERSION: version, ARCHITECTURE: architecture, SIZE: tidy(root) };
  writeFileSync(
    control,
    readFileSync(control, "utf8").replace(/@([A-Z]+)@/g, (_, name) => String(fields[name])),
  );
  const path = join(outFolder, `safet_${version}_${architecture}.deb`);
  mkdirSync(outFolder, { recursive: true });
  run(["dpkg-deb", "--root-owner-group", "-Zgzip", "-z6", "--build", root, path]);
  return path;
}

const folder = mkdtempSync(join(tmpdir(), "safet-package-"));
try {
  const { values } = parseArgs({
    options: {
      arch: { type: "string", multiple: true, default: Object.keys(ARCHITECTURES) },
      out: { type: "string", default: "dist" },
    },
  });
  if (!Bun.which("dpkg-deb")) throw new Error("Making a package needs dpkg-deb. Install dpkg.");
  if (!values.arch.every((name) => Object.hasOwn(ARCHITECTURES, name))) throw new Error("--arch is arm64 or amd64.");
  for (const name of values.arch) console.log(makePackage(name as Architecture, resolve(values.out), folder));
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
} finally {
  rmSync(folder, { recursive: true, force: true });
}
