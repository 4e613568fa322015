import type { Position } from "./position.ts";

/** Longitude and latitude, as GeoJSON has them. A ring that crosses 180° may run on past it. */
export type Ring = readonly (readonly number[])[];

/** Whether a place lies in a polygon: its outline, then any holes. Edges are straight in degrees (RFC 7946, 3.1.1). */
export function encloses(rings: readonly Ring[], { lat, lon }: Position): boolean {
  return [lon, lon - 360, lon + 360].some((x) => {
    let crossings = 0;
    for (const ring of rings) {
      for (const [index, [x1, y1]] of ring.entries()) {
        const [x2, y2] = ring[(index + 1) % ring.length];
        if (y1 > lat !== y2 > lat && x < x1 + ((lat - y1) * (x2 - x1)) / (y2 - y1)) crossings++;
      }
    }
    return crossings % 2 === 1;
  });
}
