import { UserError } from "../../common/errors.ts";
import { round } from "../../common/numbers.ts";
import type { Position } from "../../common/position.ts";
import { beaconOf } from "../../input/pasted.ts";
import { parsePosition } from "../../input/position.ts";
import { type Destination, destinationsIn, goTo, goToPlace } from "../../log/destination.ts";
import type { GivenPlace } from "../../log/memos.ts";
import { addExpected } from "../../log/roll-calls.ts";
import { gpxOf } from "../../outputs/exports/gpx.ts";
import { kmlOf } from "../../outputs/exports/kml.ts";
import { waypointOf } from "../../outputs/exports/waypoints.ts";
import { expectedBeacon } from "../../signals/expected.ts";
import { isoTime } from "../../tracking/moment.ts";
import { Destinations, GoPage } from "../../views/go.tsx";
import { say } from "../../words/say.ts";
import { openNearby } from "../gate.tsx";
import type { Pages } from "../pages.tsx";
import { formOfSearch } from "../posted-form.ts";
import { type App, Refusal } from "../request.ts";
import { pastedIn } from "./decode.tsx";

export function goRoutes(app: App, pages: Pages): void {
  const { station } = pages;

  /** Never another case's drill while this one searches in earnest, nor the reverse. */
  function offered(): Destination[] {
    const { searching, drill } = station.shown.logbook;
    return destinationsIn(searching).filter(({ origin }) => !origin || drill === (origin === "drill"));
  }

  function goToGiven({ lat, lon }: Position, source: GivenPlace["source"], errorM: number | null): void {
    const { logbook } = station.shown;
    const { boot, monotonicS, utcMs } = logbook.now();
    const given = { boot, monotonicS, time: isoTime(utcMs) };
    goToPlace(logbook.log, { lat: round(lat, 6), lon: round(lon, 6), source, errorM, given });
    station.onChange.tell();
  }

  app.get("/go", openNearby, (visit) => pages.show(visit, <GoPage offered={offered()} />));
  pages.addLiveView("go", (status) => <Destinations status={status} offered={offered()} />);

  app.post("/go", async (visit) => {
    const { key, position } = await formOfSearch(visit, station);
    if (position !== undefined) {
      goToGiven(parsePosition(position), "touched", null);
      return visit.text(say("go.set"));
    }
    if (key !== "" && !offered().some((each) => each.key === key)) throw new Refusal(409, "go.gone");
    goTo(station.shown.logbook.log, key || null);
    station.onChange.tell();
    return visit.redirect("/", 303);
  });

  app.post("/go/pasted", async (visit) => {
    const { text = "", index = "0" } = await formOfSearch(visit, station);
    const pasted = pastedIn(text);
    const place = pasted?.places.find((_, at) => String(at) === index);
    if (!pasted || !place) throw new UserError("go.noPlace");
    const hexId = beaconOf(pasted);
    if (hexId) addExpected(station.shown.logbook.log, [expectedBeacon(hexId)]);
    goToGiven(place.position, "pasted", place.errorM);
    return visit.redirect("/", 303);
  });

  for (const [name, write] of Object.entries({ gpx: gpxOf, kml: kmlOf })) {
    app.get(`/go.${name}`, openNearby, (visit) => {
      const { destination, drill } = station.status();
      if (!destination) throw new Refusal(404, "go.gone");
      return pages.download(visit, `destination.${name}`, [write(waypointOf(destination, drill))]);
    });
  }
}
