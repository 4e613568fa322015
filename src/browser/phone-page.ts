// The page on which a phone lends its GPS.
import { byId, field } from "./dom.ts";
import { canLend, fixText, phonePlace, showPlace, useGps, usesGps } from "./gps.ts";
import { loanName, setLoan } from "./loan.ts";

const form = byId<HTMLFormElement>("lend");
const [gpsButton, begin, stop] = ["use-gps", "with-case", "not-with-case"].map((id) => byId<HTMLButtonElement>(id));
let isStopping = false;

function show(): void {
  gpsButton.ariaPressed = String(usesGps());
  showPlace(byId("phone-place"));
  begin.disabled = !phonePlace();
  begin.hidden = loanName() !== "";
  stop.hidden = !begin.hidden;
}

if (canLend) {
  byId("insecure").hidden = true;
  byId("secure").hidden = false;
  for (const name of ["gps", "loan"]) document.body.addEventListener(name, show);
  show();
}

gpsButton.addEventListener("click", () => {
  if (usesGps() && loanName()) form.requestSubmit(stop);
  useGps(!usesGps());
});
form.addEventListener("submit", ({ submitter }) => {
  if (form.ariaBusy) return;
  isStopping = submitter === stop;
  field(form, "phone").value = loanName() || crypto.randomUUID();
  field(form, "fix").value = fixText();
  // Whether or not the case hears of it.
  if (isStopping) setLoan("");
});
form.addEventListener("posted", () => isStopping || setLoan(field(form, "phone").value));
