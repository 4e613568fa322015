import { existsSync, mkdirSync } from "node:fs";
import { open, rm } from "node:fs/promises";
import { join } from "node:path";
import { fileError, onFile, UserError } from "../common/errors.ts";
import { piecewise } from "../common/piecewise.ts";
import { freeName } from "../common/text.ts";
import { mountedSticks } from "../station/appliance/sticks.ts";
import { isoTime } from "../tracking/moment.ts";
import { say } from "../words/say.ts";

/** Nobody will unmount the stick, so each thing is flushed to it. */
async function flushed(path: string, pieces?: Iterable<string>): Promise<void> {
  await using file = await open(path, pieces ? "wx" : "r");
  if (pieces) for await (const bytes of piecewise(pieces)) await file.writeFile(bytes);
  await file.sync();
}

export const dateInName = (utcMs: number | null): string => isoTime(utcMs)?.slice(0, 16).replace(":", "") ?? "undated";

/** The one that was plugged in last. */
export function latestStick(): string {
  const [stick] = mountedSticks();
  if (!stick) throw new UserError("stick.noUsbStick");
  return stick;
}

/** Writes files into a new folder on the stick, and returns that folder. */
export async function saveToStick(name: string, files: Record<string, Iterable<string>>): Promise<string> {
  const stick = latestStick();
  const place = say("stick.place", { stick });
  const free = freeName(name, (each) => existsSync(join(stick, each)));
  const folder = join(stick, free);
  onFile("write", place, () => mkdirSync(folder));
  try {
    for (const [file, pieces] of Object.entries(files)) await flushed(join(folder, file), pieces);
    for (const each of [folder, stick]) await flushed(each);
  } catch (error) {
    // Half a history would pass for the whole.
    await rm(folder, { recursive: true, force: true }).catch(() => {});
    throw fileError("write", place, error);
  }
  return folder;
}
