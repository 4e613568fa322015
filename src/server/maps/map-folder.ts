import { existsSync, renameSync, rmSync } from "node:fs";
import { mkdir, rename, rm } from "node:fs/promises";
import { join, parse } from "node:path";
import { fileError, onFile, UserError } from "../../common/errors.ts";
import { filesIn } from "../../common/folder.ts";
import { freeName } from "../../common/text.ts";
import { sizeOf } from "../../log/open.ts";
import { mountedSticks } from "../../station/appliance/sticks.ts";
import type { KeptMap } from "../../views/maps.tsx";
import { megabytes } from "../../words/format.ts";
import { appendPiece, type Piece, safeName } from "../piece.ts";
import { roomBytes } from "../room.ts";
import { checkMap } from "./map-file.ts";

const MAP_NAME = /^[^.].*\.(pm|mb)tiles$/i;
const REMOVED = ".removed";
const REMOVED_NAME = /^[^.].*\.(pm|mb)tiles\.removed$/i;
const DRAFT = /^\.upload-\d+$/;

const mapsIn = (folder: string, onStick: boolean): KeptMap[] =>
  filesIn(folder, MAP_NAME).map((file) => ({ ...file, onStick, removed: false }));

/** The map files that users have added, beside the log. They come in pieces, so that none is ever in memory. */
export class MapFolder {
  constructor(
    private readonly folder: string,
    private readonly appliance: boolean,
  ) {}

  list(): KeptMap[] {
    const removed = filesIn(this.folder, REMOVED_NAME).map(({ name, path, bytes }) => ({
      name: name.slice(0, -REMOVED.length),
      path: path.slice(0, -REMOVED.length),
      bytes,
      onStick: false,
      removed: true,
    }));
    const present = [...mapsIn(this.folder, false), ...mountedSticks().flatMap((stick) => mapsIn(stick, true))];
    return [...present, ...removed.filter(({ path }) => !existsSync(path))];
  }

  /** Sets it aside, under the same path with an ending. */
  remove(path: string): void {
    onFile("write", path, () => renameSync(path, path + REMOVED));
  }

  bringBack(path: string): void {
    onFile("write", path, () => renameSync(path + REMOVED, path));
  }

  /** Deletes one that has been set aside. */
  erase(path: string): void {
    onFile("write", path, () => rmSync(path + REMOVED));
  }

  /** Returns the file's path once it is whole. It never takes another's place. */
  async take(piece: Piece): Promise<string | null> {
    const draft = join(this.folder, `.upload-${piece.upload}`);
    try {
      return await this.append(draft, piece);
    } catch (error) {
      await rm(draft, { force: true }).catch(() => {});
      throw fileError("write", this.folder, error);
    }
  }

  private async append(draft: string, piece: Piece): Promise<string | null> {
    const { name, offset, size, bytes } = piece;
    if (offset === 0) await this.makeRoom(name, size);
    else if (sizeOf(draft) !== offset || offset + bytes.length > size) {
      throw new UserError("mapFile.brokenOff");
    }
    await appendPiece(draft, piece);
    if (offset + bytes.length < size) return null;
    await checkMap(draft, name);
    const { name: stem, ext } = parse(safeName(name));
    const pathOf = (each: string): string => join(this.folder, each + ext);
    const path = pathOf(freeName(stem, (each) => existsSync(pathOf(each)) || existsSync(pathOf(each) + REMOVED)));
    await rename(draft, path);
    return path;
  }

  private async makeRoom(name: string, size: number): Promise<void> {
    if (!MAP_NAME.test(name)) throw new UserError("mapFile.badName");
    await mkdir(this.folder, { recursive: true });
    for (const { path } of filesIn(this.folder, DRAFT)) await rm(path);
    const room = roomBytes(this.folder, this.appliance);
    if (size > room) throw new UserError("mapFile.noRoom", { size: megabytes(size), room: megabytes(room) });
  }
}
