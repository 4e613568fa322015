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
import { MapLive, MapPage, type MapSubject } from "../../views/map.tsx";
import {
  beaconMarks,
  chosenBeacon,
  destinationMarks,
  estimateMarks,
  hunterMarks,
  stationMarks,
} from "../../views/map-marks.ts";
import { say } from "../../words/say.ts";
import { openNearby } from "../gate.tsx";
import { mapDetail } from "../maps/map-file.ts";
import { keepTarget, ownTarget } from "../own-target.ts";
import type { Pages } from "../pages.tsx";
import { PAGE_PLUGINS } from "../plugin.ts";
import { type App, formOf, type PageRequest, wholeNumber } from "../request.ts";
import { hunterKey, viewerOf } from "../viewer.ts";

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

/** The beacon and the target that were asked for or, failing that, the screen's `own` target or the most pressing. */
function subjectOf(status: Status, asked: Record<string, string>): Omit<MapSubject, "rows"> {
  const { signals, origin } = status;
  const target =
    targetNamed(signals, asked.target ?? asked.beacon ?? asked.own ?? "")?.id ??
    signals.hunts.find((hunt) => hunt.origin === origin && hunt.bearings > 0)?.targets.at(-1) ??
    targetsOf(signals).at(0)?.id;
  return { beacon: chosenBeacon(status, asked.beacon ?? asked.target), target };
}

function askedIn(visit: PageRequest, status: Status): Record<string, string> {
  const keys = ["beacon", "target", "own", "search", ...PAGE_PLUGINS.map(({ mapSubject }) => mapSubject?.key)];
  const query = { own: ownTarget(visit, status)?.id ?? "", ...visit.req.query() };
  return Object.fromEntries(Object.entries(query).filter(([key, id]) => id && keys.includes(key)));
}

export function mapRoutes(app: App, pages: Pages): void {
  const { station } = pages;
  const rowsFor = (status: Status, asked: Record<string, string>) =>
    PAGE_PLUGINS.map(({ mapSubject }) => mapSubject?.row(pages, status, asked)).filter(Boolean);

  app.get("/map", openNearby, async (visit) => {
    const detail = await mapDetail(station.settings.current.mapPath);
    const status = station.status();
    const asked = askedIn(visit, status);
    const { beacon, target } = subjectOf(status, asked);
    if (target) asked.own = target;
    // A look at a beacon is no choice of it.
    if (target && !asked.beacon) keepTarget(visit, status, target);
    const shown = station.shown.beacon(asked.beacon ?? "", wholeNumber(visit, "search")) ?? beacon;
    const subject = { beacon: shown, target, rows: rowsFor(status, asked) };
    return pages.show(visit, <MapPage {...subject} asked={asked} detail={detail} />, status);
  });

  pages.liveViews.set("map", (visit) => {
    const asked = askedIn(visit, station.status());
    return {
      // One that has no target yet keeps the first that comes, and so shares its drawing with no other.
      key: `map ${asked.own ? JSON.stringify(asked) : crypto.randomUUID()}`,
      draw(status) {
        const subject = subjectOf(status, asked);
        if (subject.target) asked.own = subject.target;
        // A beacon of an earlier search does not change.
        const isEarlier = subject.beacon?.id !== asked.beacon || Number(asked.search) < status.search;
        if (asked.beacon && isEarlier) return null;
        return <MapLive status={status} {...subject} rows={rowsFor(status, asked)} />;
      },
    };
  });

  app.get("/api/map", openNearby, async (visit) => {
    const detail = await mapDetail(station.settings.current.mapPath);
    const status = station.seenBy(viewerOf(visit));
    const { practice } = station.drill;
    const query = askedIn(visit, status);
    const { beacon, target } = subjectOf(status, query);
    const asked = station.shown.beacon(query.beacon ?? "", wholeNumber(visit, "search"));
    const beacons = [...(asked ? [asked] : []), ...status.signals.beacons.filter(({ id }) => id !== asked?.id)];
    const most = Math.ceil(TRACK_EVENTS / beacons.length);
    const marks = beaconMarks(beacons, asked?.id ?? query.target, (each) => trackOf(station.shown.logbook, each, most));
    const { hunts } = station.shown.logbook.tracker;
    const hunt = target === undefined ? undefined : hunts.on(status.origin, target);
    const drawing = drawingOf(
      hunt,
      practice?.trailOf(hunterKey(visit), target ?? "") ?? hunts.trail.filter((point) => point.target === target),
    );
    const plugged = PAGE_PLUGINS.map(({ drawMap }) => drawMap(pages, status, query, visit));
    const coordinates = [...(drawing.region?.coordinates ?? []), ...plugged.flatMap(({ regions = [] }) => regions)];
    const region = coordinates.length > 0 ? { type: "MultiPolygon", coordinates } : null;
    return visit.json({
      marks: [
        ...marks,
        ...destinationMarks(status),
        ...estimateMarks(status, hunt),
        ...hunterMarks(status, practice?.hunters ?? []),
        ...plugged.flatMap((each) => each.marks ?? []),
        ...centerMarks(keptAlerts(station.shown.logbook.log), marks, status.position),
        ...stationMarks(status, asked ?? (beacon?.fix || beacon?.id === target ? beacon : undefined)),
      ],
      hunt: { ...drawing, region, target, framed: placesToFrame(drawing), destination: status.destination },
      outlines: plugged.flatMap(({ outlines = [] }) => outlines),
      file: detail && "maxZoom" in detail ? detail : null,
      onFoot: status.practice !== null || (target !== undefined && !marks.some(({ framed }) => framed)),
    });
  });

  app.post("/map/place", openNearby, async (visit) => {
    const form = await formOf(visit);
    const position = parsePosition(form.position ?? "");
    if (station.drill.practice) {
      station.drill.practice.join(hunterKey(visit)).walkTo(position);
      return visit.text(say(station.drill.practice.isOver ? "class.over" : "request.walking"));
    }
    await pages.access.demand(visit);
    if (station.shown.logbook.drill) {
      station.drill.place = position;
      station.onChange.tell();
      return visit.text(say("drill.placed"));
    }
    const unsaved = await pages.changeSettings(() => ({ position }), "touched");
    // Tells the map to leave the answer open.
    if (unsaved) visit.header("X-Unsaved", "true");
    return visit.text(unsaved ?? say("request.casePlaced"));
  });
}
