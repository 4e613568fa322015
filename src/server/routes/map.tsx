/** @jsxImportSource hono/jsx */
import type { Position } from "../../common/position.ts";
import type { Station } from "../../station/station.ts";
import { includes } from "../../tracking/activation.ts";
import { observe } from "../../tracking/observation.ts";
import { inOrder } from "../../tracking/order.ts";
import { markOf } from "../../tracking/spell.ts";
import { MapPage, MapReadout } from "../../views/map.tsx";
import { beaconMarks, chosenBeacon, stationMarks } from "../../views/map-marks.ts";
import { mapDetail, mapTile } from "../map-file.ts";
import type { App } from "../request.ts";
import type { Site } from "../site.ts";

// Shared among the beacons shown. The exports hold every position.
const TRACK_EVENTS = 1000;

/** An activation's latest positions, oldest first. A coarse one among fine ones would draw a leap that never happened. */
function trackOf(station: Station, id: string, most: number): Position[] {
  const shown = station.trackerOf(id).beacon(id)?.shown;
  const events = station.log.events({ beacon: id, located: true }, most, "newest first");
  const observations = events
    .flatMap((event) => observe(event) ?? [])
    .filter((each) => shown && includes(shown, markOf(each)));
  const fixes = inOrder(observations, (each) => each).flatMap(({ fix }) => fix ?? []);
  const finestDeg = Math.min(...fixes.map(({ withinDeg }) => withinDeg));
  return fixes
    .filter(({ withinDeg }) => withinDeg === finestDeg)
    .filter((fix, index, all) => !Bun.deepEquals(fix, all[index - 1]))
    .map(({ lat, lon }) => ({ lat, lon }));
}

export function mapRoutes(app: App, site: Site): void {
  const { runningCase } = site;

  app.get("/map", (visit) => {
    const frame = site.frame(visit);
    const id = visit.req.query("beacon");
    const beacon = (id && runningCase.beacon(id)) || chosenBeacon(frame.status, id);
    return visit.html(
      <MapPage frame={frame} id={id} beacon={beacon} detail={mapDetail(runningCase.settings.mbtilesPath)} />,
    );
  });

  site.liveViews.set("map", (visit) => {
    const id = visit.req.query("id");
    return {
      key: `map ${id}`,
      draw(status) {
        const beacon = chosenBeacon(status, id);
        // A beacon of an earlier search does not change.
        return id && beacon?.id !== id ? "" : String(<MapReadout status={status} beacon={beacon} />);
      },
    };
  });

  app.get("/api/map", (visit) => {
    const status = runningCase.status();
    const asked = runningCase.beacon(visit.req.query("beacon") ?? "");
    const beacons = [...(asked ? [asked] : []), ...status.signals.beacons.filter(({ id }) => id !== asked?.id)];
    const most = Math.ceil(TRACK_EVENTS / beacons.length);
    const marks = beaconMarks(beacons, asked?.id, (id) => trackOf(runningCase.station, id, most));
    const chosen = asked ?? chosenBeacon(status, undefined);
    return visit.json({ marks: [...marks, ...stationMarks(status, chosen)] });
  });

  app.get("/tiles/:zoom{\\d\\d?}/:x{\\d+}/:y{\\d+}", async (visit) => {
    const { zoom, x, y } = visit.req.param();
    const path = runningCase.settings.mbtilesPath;
    const tile = path && (await mapTile(path, Number(zoom), Number(x), Number(y)));
    // A map file seldom covers the whole view, and that is no error.
    if (!tile) return visit.body(null, 204);
    return visit.body(tile.body, 200, { "Content-Type": tile.mediaType, "Cache-Control": "max-age=60" });
  });
}
