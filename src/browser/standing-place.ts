// Says beside a form's button which place it will use, by the server's own rule, and gives the form this phone's fix.
import { type Place, whereStanding } from "../common/place.ts";
import { byId, field } from "./dom.ts";
import { fixText, phonePlace, showPlace } from "./gps.ts";

const [line, phoneLine] = [byId("standing-place"), byId("phone-place")];
const form = line.closest("form") as HTMLFormElement;
let held: Place | null = null;

const phone = (): Place | null => held ?? phonePlace();

/** A sweep is from where it was made, wherever its user has walked before touching Add. */
export function holdPlace(holds: boolean): void {
  held = holds ? phonePlace() : null;
}

function show(): void {
  const own: Place | null = JSON.parse(byId("case-place").dataset.place ?? "null");
  const fix = phone();
  const chosen = fix && whereStanding(fix, own) === fix ? "phone" : own?.source === "drill" ? "drill" : "case";
  const from = field(form, "from")?.value ? "touch" : chosen;
  showPlace(phoneLine, fix);
  if (line.dataset.from !== from) line.dataset.from = from;
}

for (const name of ["gps", "redrawn", "click"]) document.body.addEventListener(name, () => setTimeout(show));
form.addEventListener("submit", () => {
  field(form, "fix").value = fixText(phone());
});
// The question was about the form as it stood.
form.addEventListener("input", () => form.removeAttribute("data-asks"), true);
show();
