import { UserError } from "../../common/errors.ts";
import { withJoined } from "../../tracking/hunt/joins.ts";
import { type Target, targetNamed } from "../../tracking/hunt/targets.ts";
import { JoinPage } from "../../views/hunt/join.tsx";
import { huntPath } from "../../views/hunt/words.ts";
import { openNearby } from "../gate.tsx";
import type { Pages } from "../pages.tsx";
import { type App, formOf } from "../request.ts";

export function joinRoutes(app: App, pages: Pages): void {
  const { station } = pages;

  function named(id = ""): Target {
    const target = targetNamed(station.status().signals, id);
    if (!target) throw new UserError("join.needsTwo");
    return target;
  }

  function joinedTo(target: string): string[] {
    const { signals, origin } = station.status();
    return withJoined(signals.joins, origin, target).filter((id) => id !== target);
  }

  app.get("/hunt/join", openNearby, (visit) =>
    pages.show(visit, <JoinPage target={named(visit.req.query("target"))} />),
  );

  app.post("/hunt/join", async (visit) => {
    const form = await formOf(visit);
    const [target, other] = [form.target, form.other].map((id) => named(id).id);
    if (target === other) throw new UserError("join.needsTwo");
    if (!joinedTo(target).includes(other)) station.shown.note({ type: "join", target, other, joined: true });
    return visit.redirect(huntPath(target), 303);
  });

  app.post("/hunt/part", async (visit) => {
    const target = named((await formOf(visit)).target).id;
    for (const other of joinedTo(target)) station.shown.note({ type: "join", target, other, joined: false });
    return visit.redirect(huntPath(target), 303);
  });
}
