// A hunt on the map: the trail under the region, and the bearings over it.

/** `place` gives the copy of a position that is in view. */
export function huntLayers({ bearings, region, trail }, place) {
  const line = (points, className) => L.polyline(points.map(place), { className, interactive: false });
  const polygons = region?.coordinates.map((rings) =>
    rings.map((ring) => ring.map(([lon, lat]) => place({ lat, lon }))),
  );
  document.getElementById("warmths").hidden = trail.length === 0;
  return [
    ...(polygons ? [L.polygon(polygons, { className: "region", interactive: false })] : []),
    ...trail.map(({ warmth, points }) => line(points, `trail ${warmth}`)),
    ...bearings.flatMap((points) => [
      line(points, "bearing"),
      L.circleMarker(place(points[0]), { className: "observer", radius: 4, interactive: false }),
    ]),
  ];
}
