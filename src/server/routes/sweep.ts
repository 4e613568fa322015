import * as v from "valibot";
import { attempt, UserError } from "../../common/errors.ts";
import { threeDigits } from "../../common/format-position.ts";
import { between } from "../../signals/relayed.ts";
import { fitTurn } from "../../tracking/locate/turn.ts";
import { say } from "../../words/say.ts";
import { openNearby } from "../gate.tsx";
import type { App } from "../request.ts";

// A page sends half as many at most.
const MOST_ENTRIES = 3000;
const atS = between(-60, 600);
const inTime = <Entry extends v.GenericSchema<[number, ...unknown[]]>>(entry: Entry) =>
  v.pipe(
    v.array(entry),
    v.maxLength(MOST_ENTRIES),
    v.sortItems(([a], [b]) => a - b),
  );

const Turn = v.object({
  headings: inTime(v.tuple([atS, v.nullable(between(0, 360))])),
  levels: inTime(v.tuple([atS, between(-400, 400), v.boolean()])),
});

export function sweepRoutes(app: App): void {
  // It only works the bearing out. Add logs it, as it does any other.
  app.post("/hunt/sweep", openNearby, async (visit) => {
    const text = await visit.req.text();
    const turn = attempt(() => v.parse(Turn, JSON.parse(text)));
    if (!turn) throw new UserError("phone.badFix");
    const fit = fitTurn(turn);
    if ("reason" in fit) {
      const mayGoOn = ["sweep.gap", "sweep.few"].includes(fit.reason.coded);
      return visit.json({ words: say("sweep.none", { reason: fit.reason }), mayGoOn });
    }
    const words = say("sweep.found", { degrees: threeDigits(fit.bearingDeg), sigma: fit.sigmaDeg });
    return visit.json({ ...fit, words });
  });
}
