import { UserError } from "../../common/errors.ts";
import { parsePosition } from "../../input/position.ts";
import { notePlaceAnswer } from "../../log/place-answers.ts";
import { PhoneLoan } from "../../station/phone-loan.ts";
import { PhonePage } from "../../views/phone.tsx";
import { CasePlace } from "../../views/place.tsx";
import { say } from "../../words/say.ts";
import { openNearby } from "../gate.tsx";
import type { Pages } from "../pages.tsx";
import { type App, formOf, isKiosk, type PageRequest, type Typed, wholeNumber } from "../request.ts";
import { phoneFix } from "../standing-place.ts";

function phoneIn({ phone = "" }: Typed): string {
  if (!/^[\w-]{16,64}$/.test(phone)) throw new UserError("phone.badFix");
  return phone;
}

export function phoneRoutes(app: App, pages: Pages): void {
  const { station } = pages;
  const { clock, whereabouts } = station;
  const loan = new PhoneLoan(whereabouts, () => clock.monotonicS());

  /** By the name under which this browser found the case. */
  function secureUrl(visit: PageRequest): string | null {
    const { https } = pages.ports;
    return https ? new URL(`https://${new URL(visit.req.url).hostname}:${https}/phone`).href : null;
  }

  app.get("/phone", openNearby, (visit) => pages.show(visit, <PhonePage secureUrl={secureUrl(visit)} />));
  pages.addLiveView("phone", (status) => <CasePlace status={status} />);

  app.post("/phone/lend", async (visit) => {
    const form = await formOf(visit);
    const refusal = loan.begin(phoneIn(form), phoneFix(form), form.insists === "yes");
    if (refusal?.coded === "loan.farFromOther") visit.header("X-Asks", "true");
    return refusal ? visit.text(say(refusal), 409) : visit.text(say("loan.begun"));
  });

  // The PIN was given when the loan began, and must not be asked for again in the middle of a drive.
  app.post("/phone/fix", openNearby, async (visit) => {
    const form = await formOf(visit);
    const ended = loan.report(phoneIn(form), phoneFix(form));
    if (ended) return visit.json({ ended: say(ended) });
    if (clock.source === null && !isKiosk(visit) && /^\d{13}$/.test(form.utcMs ?? ""))
      clock.offer("phone", Number(form.utcMs));
    return visit.json({ ended: null });
  });

  app.post("/phone/stop", openNearby, async (visit) => {
    loan.end(phoneIn(await formOf(visit)));
    return visit.text(say("loan.stopped"));
  });

  app.post("/position/answer", async (visit) => {
    const form = await formOf(visit);
    const [place, isThere] = [parsePosition(form.place ?? ""), form.there === "yes"];
    const { log, drill } = station.shown.logbook;
    notePlaceAnswer(log, wholeNumber(visit, "search") ?? log.currentSearch, place, isThere);
    if (form.still && (!drill || station.shown === station.real)) whereabouts.answer(place, isThere);
    station.onChange.tell();
    return visit.text(say(isThere ? "doubt.confirmed" : "doubt.leftOut"));
  });
}
