import { Database } from "bun:sqlite";
import { basename } from "node:path";
import { messageOf } from "../common/errors.ts";
import type { MapDetail } from "../views/map.tsx";

export interface Tile {
  mediaType: string;
  body: Uint8Array<ArrayBuffer> | string;
}

// The "format" in a file's metadata is often missing or wrong, so each tile is known by its first byte.
const PICTURES: Record<number, string> = { 137: "image/png", 255: "image/jpeg", 82: "image/webp" };

/** Opened for each request, so that a file on a USB stick may come, go or be replaced. */
function reading<Result>(path: string, read: (db: Database) => Result): Result {
  using db = new Database(path, { readonly: true });
  return read(db);
}

export function mapDetail(path: string | null): MapDetail {
  if (path === null) return null;
  try {
    const query = "SELECT (SELECT min(zoom_level) FROM tiles), (SELECT max(zoom_level) FROM tiles)";
    const [minZoom, maxZoom] = reading(path, (db) => db.query(query).values()[0]);
    if (typeof minZoom === "number" && typeof maxZoom === "number") return { minZoom, maxZoom };
    return { problem: `The map file ${basename(path)} holds no tiles.` };
  } catch (error) {
    return { problem: `Cannot read the map file ${basename(path)}: ${messageOf(error)}. It must be an MBTiles file.` };
  }
}

/** Null where the file has none. `y` counts from the north, and MBTiles rows from the south. */
export async function mapTile(path: string, zoom: number, x: number, y: number): Promise<Tile | null> {
  const query = "SELECT tile_data FROM tiles WHERE zoom_level = ? AND tile_column = ? AND tile_row = ?";
  const bytes = reading(path, (db) => db.query(query).values(zoom, x, 2 ** zoom - 1 - y)[0]?.[0]);
  if (!(bytes instanceof Uint8Array) || bytes.length === 0) return null;
  if (bytes[0] in PICTURES) return { mediaType: PICTURES[bytes[0]], body: bytes as Uint8Array<ArrayBuffer> };
  const { vectorTileSvg } = await import("../views/vector-tile.tsx");
  return { mediaType: "image/svg+xml", body: vectorTileSvg(bytes) };
}
