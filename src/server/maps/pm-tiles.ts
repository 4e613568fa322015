import { PMTiles, SharedPromiseCache } from "pmtiles";
import { UserError } from "../../common/errors.ts";

// A file's directories are large when unpacked, and a view needs only a few.
const cache = new SharedPromiseCache(8);
const DEEPEST_ZOOM = 26;

export function pmTiles(path: string) {
  const file = Bun.file(path);
  const archive = new PMTiles(
    {
      getKey: () => `${path} ${file.size} ${file.lastModified}`,
      getBytes: async (offset, length) => ({ data: await file.slice(offset, offset + length).arrayBuffer() }),
    },
    cache,
  );
  return {
    async about() {
      const { minZoom, maxZoom, tileDataOffset, tileDataLength = 0, ...edges } = await archive.getHeader();
      if (tileDataOffset + tileDataLength > file.size) throw new UserError("mapFile.cutShort");
      const { attribution } = (await archive.getMetadata()) as { attribution?: unknown };
      const corners = [
        [edges.minLat, edges.minLon],
        [edges.maxLat, edges.maxLon],
      ];
      return { minZoom, maxZoom, attribution, corners };
    },
    metadata: () => archive.getMetadata(),
    async tile(zoom: number, x: number, y: number) {
      const found = zoom <= DEEPEST_ZOOM && (await archive.getZxy(zoom, x, y));
      return found && new Uint8Array(found.data);
    },
  };
}
