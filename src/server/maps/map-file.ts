import { Database } from "bun:sqlite";
import { basename } from "node:path";
import * as v from "valibot";
import { coded } from "../../common/coded.ts";
import { attempt, faultOf, UserError } from "../../common/errors.ts";
import type { MapDetail } from "../../views/map.tsx";

export interface Tile {
  mediaType: string;
  body: Uint8Array<ArrayBuffer> | string;
}

/** Either format. A file is opened for each request, so that one on a USB stick may come, go or be replaced. */
export interface TileFile {
  about(): Promise<{ minZoom: unknown; maxZoom: unknown; attribution: unknown; corners: number[][] }>;
  /** TileJSON's, as far as the file gives it. */
  metadata(): Promise<unknown>;
  /** `y` counts from the north. */
  tile(zoom: number, x: number, y: number): Promise<unknown>;
}

// The "format" in a file's metadata is often missing or wrong, so each tile is known by its first byte.
const PICTURES: Record<number, string> = { 0: "image/avif", 137: "image/png", 255: "image/jpeg", 82: "image/webp" };

const Layers = v.fallback(v.object({ vector_layers: v.array(v.object({ id: v.string() })) }), { vector_layers: [] });

/** Of a tile's south-west corner, with rows counted from the south. */
function cornerOf(zoom: number, column: number, row: number): number[] {
  const [east, north] = [column, row].map((count) => (2 * count) / 2 ** zoom - 1);
  return [(Math.atan(Math.sinh(Math.PI * north)) * 180) / Math.PI, 180 * east];
}

function mbTiles(path: string): TileFile {
  const row = (query: string, ...values: number[]): unknown[] => {
    using db = new Database(path, { readonly: true });
    return db.query(query).values(...values)[0] ?? [];
  };
  const stated = (name: "attribution" | "json"): unknown =>
    row("SELECT 1 FROM sqlite_master WHERE name = 'metadata'")[0] &&
    row(`SELECT value FROM metadata WHERE name = '${name}'`)[0];
  return {
    async about() {
      const [minZoom, maxZoom] = row("SELECT (SELECT min(zoom_level) FROM tiles), (SELECT max(zoom_level) FROM tiles)");
      // The "bounds" in its metadata may be missing, or the world's.
      // Its middle column stands for all, since the file may be large.
      const zoom = Number(maxZoom);
      const [west, east] = ["min", "max"].map((end) =>
        Number(row(`SELECT ${end}(tile_column) FROM tiles WHERE zoom_level = ?`, zoom)[0]),
      );
      const column = "SELECT min(tile_column) FROM tiles WHERE zoom_level = ?1 AND tile_column >= ?2";
      const rows = `SELECT min(tile_row), max(tile_row) FROM tiles WHERE zoom_level = ?1 AND tile_column = (${column})`;
      const [south, north] = row(rows, zoom, Math.floor((west + east) / 2)).map(Number);
      const corners = [cornerOf(zoom, west, south), cornerOf(zoom, east + 1, north + 1)];
      return { minZoom, maxZoom, attribution: stated("attribution"), corners };
    },
    metadata: async () => attempt(() => JSON.parse(String(stated("json")))),
    // Its rows count from the south.
    tile: async (zoom, x, y) =>
      row(
        "SELECT tile_data FROM tiles WHERE zoom_level = ? AND tile_column = ? AND tile_row = ?",
        zoom,
        x,
        2 ** zoom - 1 - y,
      )[0],
  };
}

async function tileFile(path: string): Promise<TileFile> {
  if ((await Bun.file(path).slice(0, 7).text()) !== "PMTiles") return mbTiles(path);
  return (await import("./pm-tiles.ts")).pmTiles(path);
}

/** A credit is HTML in the file, and text on the page. */
function creditOf(attribution: unknown): string {
  const text = typeof attribution === "string" ? attribution.replace(/<[^>]*>/g, "") : "";
  return text.replaceAll("&copy;", "©").replaceAll("&amp;", "&").trim().slice(0, 120);
}

export async function mapDetail(path: string | null, name = basename(path ?? "")): Promise<MapDetail> {
  if (path === null) return null;
  try {
    const { minZoom, maxZoom, attribution, corners } = await (await tileFile(path)).about();
    if (typeof minZoom !== "number" || typeof maxZoom !== "number")
      return { problem: coded("mapFile.noTiles", { name }) };
    const version = Bun.hash(`${path} ${Bun.file(path).lastModified}`).toString(36);
    return { version, minZoom, maxZoom, corners, credit: creditOf(attribution) };
  } catch (error) {
    return { problem: coded("mapFile.unreadable", { name, cause: faultOf(error) }) };
  }
}

export async function checkMap(path: string, name?: string): Promise<void> {
  const detail = await mapDetail(path, name);
  if (detail && "problem" in detail) throw new UserError(detail.problem);
}

/** Null where the file has none. */
export async function mapTile(path: string, zoom: number, x: number, y: number): Promise<Tile | null> {
  const file = await tileFile(path);
  const bytes = Math.max(x, y) < 2 ** zoom && (await file.tile(zoom, x, y));
  if (!(bytes instanceof Uint8Array) || bytes.length === 0) return null;
  if (bytes[0] in PICTURES) return { mediaType: PICTURES[bytes[0]], body: bytes as Uint8Array<ArrayBuffer> };
  const { vectorTileSvg } = await import("../../views/vector-tile.tsx");
  const layers = v.parse(Layers, await file.metadata()).vector_layers.map(({ id }) => id);
  return { mediaType: "image/svg+xml", body: vectorTileSvg(bytes, layers) };
}
