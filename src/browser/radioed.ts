// The team's next bearing will be from somewhere else, so the last place is not left to be sent again.
import { byId, field } from "./dom.ts";

const form = byId<HTMLFormElement>("radioed");

form.addEventListener("posted", () => {
  for (const name of ["from", "bearing"]) {
    field(form, name).value = "";
    field(form, name).dispatchEvent(new Event("input", { bubbles: true }));
  }
});
