// `npm run image [-- --out FOLDER] [--level 0-9]`: the card's image, for Raspberry Pi Imager.
import { copyFileSync, existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { version } from "../package.json";

/** Each tool, and the Debian package that has it. */
const TOOLS = {
  mmdebstrap: "mmdebstrap",
  "arch-test": "arch-test",
  "mkfs.ext4": "e2fsprogs",
  "mkfs.vfat": "dosfstools",
  mcopy: "mtools",
  sfdisk: "fdisk",
  xz: "xz-utils",
  fdtoverlay: "device-tree-compiler",
};
const RECIPE = resolve("packaging/image");

function run(...command: string[]): void {
  const { success } = Bun.spawnSync(command, { stdio: ["ignore", 2, 2] });
  if (!success) throw new Error(`This failed: ${command.join(" ")}`);
}

function checkComputer(): void {
  if (process.platform !== "linux") throw new Error("Making the image needs Debian 12 or later, or the like.");
  if (process.getuid?.() !== 0) throw new Error("Making the image needs root. Run it with sudo.");
  const missing = Object.entries(TOOLS).flatMap(([tool, name]) => (Bun.which(tool) ? [] : [name]));
  if (!existsSync("/usr/share/keyrings/debian-archive-keyring.gpg")) missing.push("debian-archive-keyring");
  if (missing.length > 0) throw new Error(`Making the image needs more tools: apt install ${missing.join(" ")}`);
}

/** Debian takes most of the time, so it is kept until its recipe changes. */
function debianTar(outFolder: string, folder: string): string {
  const recipe = join(RECIPE, "make-debian");
  const path = join(outFolder, `debian-${Bun.hash(readFileSync(recipe)).toString(16)}.tar`);
  if (existsSync(path)) {
    console.error(`Using the Debian of ${statSync(path).mtime.toDateString()}. Delete ${path} for today's.`);
  } else {
    run(join(RECIPE, "with-arm64"), recipe, join(folder, "debian.tar"));
    renameSync(join(folder, "debian.tar"), path);
  }
  return path;
}

function makeImage(outFolder: string, level: string): string {
  mkdirSync(outFolder, { recursive: true });
  // Beside the result, since /tmp may be small, and so that the result appears whole or not at all.
  const folder = mkdtempSync(join(outFolder, "image-"));
  try {
    run(process.execPath, "scripts/package.ts", "--arch", "arm64", "--out", folder);
    const parts = [debianTar(outFolder, folder), join(folder, `safet_${version}_arm64.deb`), folder];
    run(join(RECIPE, "with-arm64"), join(RECIPE, "make-card"), ...parts);
    run("xz", `-${level}`, "--threads=0", join(folder, "card.img"));
    const name = join(outFolder, `safet_${version}`);
    copyFileSync(join(folder, "packages.txt"), `${name}.packages.txt`);
    renameSync(join(folder, "card.img.xz"), `${name}.img.xz`);
    return `${name}.img.xz`;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

// Ctrl-C ends the tool that is running, and then the gigabytes are cleared away.
process.on("SIGINT", () => {});
try {
  const { values } = parseArgs({
    options: { out: { type: "string", default: "dist" }, level: { type: "string", default: "1" } },
  });
  if (!/^\d$/.test(values.level)) throw new Error("--level is xz's, from 0 (fastest) to 9 (smallest).");
  checkComputer();
  console.log(makeImage(resolve(values.out), values.level));
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
}
