/** @jsxImportSource hono/jsx */
import type { BandStatus } from "../../radio/status.ts";
import type { Status } from "../../station/status.ts";
import { HoldButton, HoldWords, HuntPage } from "../../views/hunt.tsx";
import { type App, badRequest, formOf } from "../request.ts";
import type { Site } from "../site.ts";
import { TunerHold } from "../tuner-hold.ts";

function bandNamed({ bands }: Status, name: string | null | undefined): BandStatus | undefined {
  return bands.find((band) => band.name === name);
}

/** The homer is what one walks in on, unless another band was asked for. */
function huntedBand(status: Status, name: string | undefined): BandStatus | undefined {
  const homer = status.bands.find(({ kind }) => kind === "homer");
  return bandNamed(status, name) ?? bandNamed(status, status.heldBand) ?? homer ?? status.bands[0];
}

const huntPath = (band = ""): string => `/hunt?${new URLSearchParams({ band })}`;

export function huntRoutes(app: App, site: Site): void {
  const { runningCase } = site;
  const hold = new TunerHold(runningCase);

  app.get("/hunt", (visit) => {
    const frame = site.frame(visit);
    return visit.html(<HuntPage frame={frame} band={huntedBand(frame.status, visit.req.query("band"))} />);
  });

  site.liveViews.set("hunt", (visit) => {
    const name = visit.req.query("band");
    return {
      key: `hunt ${name}`,
      draw(status) {
        const band = bandNamed(status, name);
        return band ? `${<HoldWords status={status} band={band} />}${<HoldButton status={status} band={band} />}` : "";
      },
      feed(send) {
        const closed = hold.pageOpened();
        const stopWatching = runningCase.watchSpectra((spectrum) => send("spectrum", JSON.stringify(spectrum)));
        return () => {
          stopWatching();
          closed();
        };
      },
    };
  });

  app.post("/hunt/hold", async (visit) => {
    const form = await formOf(visit);
    const refusal = site.access.refusal(visit, form.pin);
    const frame = site.frame(visit);
    const band = bandNamed(frame.status, form.band);
    if (refusal) return visit.html(<HuntPage frame={frame} band={band} refused={refusal.message} />, refusal.code);
    if (!band) throw badRequest("That band is not being received.");
    hold.set(band.name);
    return visit.redirect(huntPath(band.name), 303);
  });

  // Anyone may give the watch its ears back.
  app.post("/hunt/release", async (visit) => {
    hold.set(null);
    return visit.redirect(huntPath((await formOf(visit)).band), 303);
  });
}
