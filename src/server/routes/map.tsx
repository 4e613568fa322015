import type { Position } from "../../common/position.ts";
import { parsePosition } from "../../input/position.ts";
import { keptAlerts } from "../../log/center-alerts.ts";
import type { Logbook } from "../../log/logbook.ts";
import type { Status } from "../../station/status.ts";
import { includes } from "../../tracking/activation.ts";
import type { BeaconPicture } from "../../tracking/beacon-picture.ts";
import { targetNamed, targetsOf } from "../../tracking/hunt/targets.ts";
import { observe } from "../../tracking/observation.ts";
import { inOrder } from "../../tracking/order.ts";
import { markOf } from "../../tracking/spell.ts";
import { centerMarks } from "../../views/center-marks.ts";
import { drawingOf, placesToFrame } from "../../views/hunt/drawing.ts";
import { MapPage, MapReadout, type MapSubject } from "../../views/map.tsx";
import { beaconMarks, chosenBeacon, estimateMarks, stationMarks } from "../../views/map-marks.ts";
import { say } from "../../words/say.ts";
import { openNearby } from "../gate.tsx";
import { mapDetail } from "../maps/map-file.ts";
import type { Pages } from "../pages.tsx";
import { PAGE_PLUGINS } from "../plugin.ts";
import { type App, formOf, type PageRequest, wholeNumber } from "../request.ts";

// Shared among the beacons shown. The exports hold every position.
const TRACK_EVENTS = 1000;

/** An activation's latest positions, oldest first. A coarse one among fine ones would draw a leap that never happened. */
function trackOf(logbook: Logbook, { id, latest: { search } }: BeaconPicture, most: number): Position[] {
  const shown = logbook.trackerOf(id, search).beacon(id)?.shown;
  const events = logbook.log.events({ beacon: id, search, located: true }, most, "newest first");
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

/** The beacon and the target that were asked for or, failing that, the most pressing. */
function subjectOf(status: Status, asked: Record<string, string>): Omit<MapSubject, "rows"> {
  const { signals, origin } = status;
  const target =
    targetNamed(signals, asked.target ?? asked.beacon ?? "")?.id ??
    signals.hunts.find((hunt) => hunt.origin === origin && hunt.bearings > 0)?.target ??
    targetsOf(signals).at(0)?.id;
  return { beacon: chosenBeacon(status, asked.beacon ?? asked.target), target };
}

function askedIn(visit: PageRequest): Record<string, string> {
  const keys = ["beacon", "target", "search", ...PAGE_PLUGINS.map(({ mapSubject }) => mapSubject?.key)];
  return Object.fromEntries(Object.entries(visit.req.query()).filter(([key, id]) => id && keys.includes(key)));
}

export function mapRoutes(app: App, pages: Pages): void {
  const { station } = pages;
  const rowsFor = (status: Status, asked: Record<string, string>) =>
    PAGE_PLUGINS.map(({ mapSubject }) => mapSubject?.row(pages, status, asked)).filter(Boolean);

  app.get("/map", openNearby, async (visit) => {
    const detail = await mapDetail(station.settings.current.mapPath);
    const [status, asked] = [station.status(), askedIn(visit)];
    const { beacon, target } = subjectOf(status, asked);
    const shown = station.shown.beacon(asked.beacon ?? "", wholeNumber(visit, "search")) ?? beacon;
    const subject = { beacon: shown, target, rows: rowsFor(status, asked) };
    return pages.show(visit, <MapPage {...subject} asked={asked} detail={detail} />, status);
  });

  pages.liveViews.set("map", (visit) => {
    const asked = askedIn(visit);
    return {
      key: `map ${JSON.stringify(asked)}`,
      draw(status) {
        const subject = subjectOf(status, asked);
        // A beacon of an earlier search does not change.
        const isEarlier = subject.beacon?.id !== asked.beacon || Number(asked.search) < status.search;
        if (asked.beacon && isEarlier) return null;
        return <MapReadout status={status} {...subject} rows={rowsFor(status, asked)} />;
      },
    };
  });

  app.get("/api/map", openNearby, (visit) => {
    const [status, query] = [station.status(), askedIn(visit)];
    const { beacon, target } = subjectOf(status, query);
    const asked = station.shown.beacon(query.beacon ?? "", wholeNumber(visit, "search"));
    const beacons = [...(asked ? [asked] : []), ...status.signals.beacons.filter(({ id }) => id !== asked?.id)];
    const most = Math.ceil(TRACK_EVENTS / beacons.length);
    const marks = beaconMarks(beacons, asked?.id ?? query.target, (id) =>
      trackOf(station.shown.logbook, beacons.find((each) => each.id === id) as BeaconPicture, most),
    );
    const { hunts } = station.shown.logbook.tracker;
    const hunt = hunts.all().find((each) => each.target === target && each.origin === status.origin);
    const drawing = drawingOf(
      hunt,
      hunts.trail.filter((point) => point.target === target),
    );
    const plugged = PAGE_PLUGINS.map(({ drawMap }) => drawMap(pages, status, query, visit));
    const coordinates = [...(drawing.region?.coordinates ?? []), ...plugged.flatMap(({ regions = [] }) => regions)];
    const region = coordinates.length > 0 ? { type: "MultiPolygon", coordinates } : null;
    return visit.json({
      marks: [
        ...marks,
        ...estimateMarks(status, hunt),
        ...plugged.flatMap((each) => each.marks ?? []),
        ...centerMarks(keptAlerts(station.shown.logbook.log), marks, status.position),
        ...stationMarks(status, asked ?? (beacon?.fix || beacon?.id === target ? beacon : undefined)),
      ],
      hunt: { ...drawing, region, target, framed: placesToFrame(drawing) },
      outlines: plugged.flatMap(({ outlines = [] }) => outlines),
      onFoot: status.practice !== null || (target !== undefined && !marks.some(({ framed }) => framed)),
    });
  });

  app.post("/map/place", openNearby, async (visit) => {
    const form = await formOf(visit);
    const position = parsePosition(form.position ?? "");
    if (station.drill.practice) {
      station.drill.practice.walkTo(position);
      return visit.text(say("request.walking"));
    }
    await pages.access.demand(visit);
    if (station.shown.logbook.drill) {
      station.drill.place = position;
      station.onChange.tell();
      return visit.text(say("drill.placed"));
    }
    const unsaved = await pages.changeSettings(() => ({ position }));
    // Tells the map to leave the answer open.
    if (unsaved) visit.header("X-Unsaved", "true");
    return visit.text(unsaved ?? say("request.casePlaced"));
  });
}
