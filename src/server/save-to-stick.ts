import { existsSync } from "node:fs";
import { mkdir, open, rm } from "node:fs/promises";
import { join } from "node:path";
import { fileError, UserError } from "../common/errors.ts";
import { piecewise } from "../common/piecewise.ts";
import { mountedSticks } from "../station/appliance/sticks.ts";
import { say } from "../words/say.ts";

/** Nobody will unmount the stick, so each thing is flushed to it. */
async function flushed(path: string, pieces?: Iterable<string>): Promise<void> {
  await using file = await open(path, pieces ? "wx" : "r");
  if (pieces) for await (const bytes of piecewise(pieces, () => {})) await file.writeFile(bytes);
  await file.sync();
}

/** Writes files into a new folder on the stick that was plugged in last, and returns that folder. */
export async function saveToStick(name: string, files: Record<string, Iterable<string>>): Promise<string> {
  const [stick] = mountedSticks();
  if (!stick) throw new UserError("stick.noUsbStick");
  const failure = (error: unknown): UserError =>
    error instanceof UserError ? error : fileError("write", say("stick.place", { stick }), error);
  let folder = join(stick, name);
  for (let count = 2; existsSync(folder); count++) folder = join(stick, `${name}-${count}`);
  await mkdir(folder).catch((error) => Promise.reject(failure(error)));
  try {
    for (const [file, pieces] of Object.entries(files)) await flushed(join(folder, file), pieces);
    for (const each of [folder, stick]) await flushed(each);
  } catch (error) {
    // Half a history would pass for the whole.
    await rm(folder, { recursive: true, force: true }).catch(() => {});
    throw failure(error);
  }
  return folder;
}
