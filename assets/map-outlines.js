// The areas that lie under everything else.
import { make } from "./dom.js";

const link = make("a", { hidden: true });
document.querySelector(".key").prepend(link);

/** Each outline's layer and bounds. `place` gives the copy of a position that is in view. */
export function outlineLayers(outlines, place) {
  Object.assign(link, outlines[0]?.legend, { hidden: outlines.length === 0 });
  return outlines.map(({ polygons, mark, isAsked }) => {
    const shapes = polygons.map((rings) => {
      // The whole shape moves as one, or it would tear at the far side of the world.
      const [lon, lat] = rings[0][0];
      const shift = place({ lat, lon }).lng - lon;
      const points = rings.map((ring) => ring.map(([x, y]) => [y, x + shift]));
      return L.polygon(points, { className: `${mark.kind}-area`, interactive: false });
    });
    const layer = L.featureGroup(shapes);
    return { layer, bounds: layer.getBounds().extend(place(mark)), isAsked };
  });
}
