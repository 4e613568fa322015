// The areas of the bulletins in force, which lie under everything else.

const asked = new URLSearchParams(location.search).get("bulletin");
const link = Object.assign(document.createElement("a"), { href: "/bulletins", hidden: true });
document.querySelector(".key").prepend(link);

/** Each bulletin's layer and bounds, and whether the page was opened to show it. `place` gives the copy of a position that is in view. */
export function bulletinLayers(bulletins, place) {
  link.hidden = bulletins.length === 0;
  // An area may fill the view, with its label far outside it.
  link.textContent = "Long dashes: bulletins";
  return bulletins.map(({ key, polygons, mark }) => {
    const shapes = polygons.map((rings) => {
      // The whole shape moves as one, or it would tear at the far side of the world.
      const [lon, lat] = rings[0][0];
      const shift = place({ lat, lon }).lng - lon;
      const points = rings.map((ring) => ring.map(([x, y]) => [y, x + shift]));
      return L.polygon(points, { className: "bulletin-area", interactive: false });
    });
    const layer = L.featureGroup(shapes);
    return { layer, bounds: layer.getBounds().extend(place(mark)), isAsked: key === asked };
  });
}
