import { join } from "node:path";
import { version } from "../package.json";
import { ROOT } from "../test/support/needs.ts";
import { run } from "../test/support/private-mounts.ts";
import { NASA_HEX } from "../test/support/reports.ts";
import { safet, scratch } from "../test/support/safet.ts";

/** Building and fetching are slow, and the limit only guards against a hang. */
export const SLOW_MS = 900_000;

/** For what needs a registry, which may drop a connection. */
export const thrice = (attempt) => attempt().catch(attempt).catch(attempt);

/** Makes one package as `npm run package` does, and returns its path. */
export async function makePackage(architecture) {
  const out = scratch();
  await thrice(() =>
    run([process.execPath, "scripts/package.ts", "--arch", architecture, "--out", out], { cwd: ROOT }),
  );
  return join(out, `safet_${version}_${architecture}.deb`);
}

/** Writes a recording of NASA's example burst. */
export async function recordBurst(path) {
  const { code, stderr } = await safet(["simulate", "fgb", "--hex", NASA_HEX, "-o", path]);
  if (code !== 0) throw new Error(stderr);
}
