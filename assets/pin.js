// Asks for the PIN when the server wants it, in one dialog for the whole page.
import { onSubmit } from "./dom.js";
import { say } from "./say.js";

const dialog = document.getElementById("pin-dialog");
const form = dialog?.querySelector("form");
let asking = null;

/** Resolves to whether this browser was unlocked. */
export function askPin() {
  asking ??= new Promise((resolve) => {
    form.reset();
    form.querySelector(".said").textContent = "";
    dialog.returnValue = "";
    dialog.showModal();
    dialog.addEventListener("close", () => resolve(dialog.returnValue === "unlocked"), { once: true });
  }).finally(() => {
    asking = null;
  });
  return asking;
}

/** Makes a request, and makes it again once the PIN has been given, if it was refused for want of that. */
export async function withPin(request) {
  const response = await request();
  return dialog && response.headers.has("x-pin-wanted") && (await askPin()) ? request() : response;
}

onSubmit(form, async () => {
  const body = new URLSearchParams(new FormData(form));
  const response = await fetch("/unlock", { method: "POST", body }).catch(() => null);
  if (response?.ok) return dialog.close("unlocked");
  form.querySelector(".said").textContent = (await response?.text()) ?? say("script.noAnswer");
  form.elements.pin.select();
});

form?.querySelector('[type="button"]').addEventListener("click", () => dialog.close());
