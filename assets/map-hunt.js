// A hunt on the map: the trail under the region, and the bearings over it. The destination has a ring.

/** `place` gives the copy of a position that is in view. */
export function huntLayers({ bearings, region, trail, destination }, place) {
  const line = (points, className) => L.polyline(points.map(place), { className, interactive: false });
  const polygons = region?.coordinates.map((rings) =>
    rings.map((ring) => ring.map(([lon, lat]) => place({ lat, lon }))),
  );
  document.getElementById("warmths").hidden = trail.length === 0;
  const ring = { className: "destination", interactive: false, fill: false };
  return [
    ...(destination ? [L.circleMarker(place(destination), { ...ring, radius: 19 })] : []),
    // An estimate has its region.
    ...(destination?.errorM && destination.source !== "estimate"
      ? [L.circle(place(destination), { ...ring, radius: destination.errorM, dashArray: "3 7" })]
      : []),
    ...(polygons ? [L.polygon(polygons, { className: "region", interactive: false })] : []),
    ...trail.map(({ warmth, points }) => line(points, `trail ${warmth}`)),
    ...bearings.flatMap((points) => [
      line(points, "bearing"),
      L.circleMarker(place(points[0]), { className: "observer", radius: 4, interactive: false }),
    ]),
  ];
}
