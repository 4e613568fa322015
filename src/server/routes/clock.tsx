import { UserError } from "../../common/errors.ts";
import { isCorrectable } from "../../station/clock/clock.ts";
import { isPlausible } from "../../station/clock/local-time.ts";
import { ClockPage, TimeNow } from "../../views/clock.tsx";
import { say } from "../../words/say.ts";
import { openNearby } from "../gate.tsx";
import type { Pages } from "../pages.tsx";
import { type App, formOf, isKiosk, Refusal, type Typed, typedTime } from "../request.ts";

const MINUTE_MS = 60_000;

function deviceUtcMs({ utcMs = "" }: Typed): number {
  if (!/^\d{13}$/.test(utcMs)) throw new UserError("request.badClock");
  return Number(utcMs);
}

/** `waitedMs` is how long the giving of the PIN held the form up. */
function typedUtcMs({ time = "", waitedMs = "" }: Typed): number {
  const span = typedTime(time);
  if (!span || span.toUtcMs - span.fromUtcMs > MINUTE_MS) throw new UserError("clock.notATime");
  return span.fromUtcMs + (/^\d{1,8}$/.test(waitedMs) ? Number(waitedMs) : 0);
}

export function clockRoutes(app: App, pages: Pages): void {
  const { clock } = pages.station;

  app.get("/clock", openNearby, (visit) => pages.show(visit, <ClockPage />));
  pages.addLiveView("clock", (status) => <TimeNow status={status} />);

  app.post("/clock", openNearby, async (visit) => {
    const utcMs = deviceUtcMs(await formOf(visit));
    // The kiosk's browser reads the very clock that is in doubt.
    if (clock.source === null && !isKiosk(visit)) clock.offer("phone", utcMs);
    return visit.body(null, 204);
  });

  app.post("/clock/correct", async (visit) => {
    const form = await formOf(visit);
    const { source } = clock;
    if (source && !isCorrectable(source)) throw new Refusal(409, "clock.kept", { source });
    const utcMs = "utcMs" in form ? deviceUtcMs(form) : typedUtcMs(form);
    if (!isPlausible(utcMs)) throw new UserError("clock.implausible");
    clock.offer("hand", utcMs);
    pages.screens.redrawNow();
    return visit.text(say("clock.corrected"));
  });
}
