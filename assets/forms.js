// Posts a form without leaving the page, so that a hunt's sound and the map's view go on.

/** Shows the server's answer in the form. Returns whether it was a yes. */
export async function send(form, path, request) {
  const said = form.querySelector(".said");
  const response = await fetch(path, { ...request, redirect: "manual" }).catch(() => null);
  const good = response !== null && (response.ok || response.type === "opaqueredirect");
  const text = (await response?.text()) ?? "The case did not answer. Check whether it took this before you try again.";
  if (text || !good || response.status !== 204) said.textContent = text;
  said.classList.toggle("wrong", !good);
  return good;
}

/** The PIN has unlocked this browser, or is wanted again. */
export function showPin(wanted) {
  for (const field of document.querySelectorAll(".field.pin")) {
    field.hidden = !wanted;
    field.querySelector("input").disabled = !wanted;
  }
}

document.addEventListener("submit", async (event) => {
  const { target: form, submitter } = event;
  if (!("inPlace" in form.dataset)) return;
  event.preventDefault();
  // A second touch by a wet finger must not do it twice.
  if (form.ariaBusy) return;
  form.ariaBusy = "true";
  const body = new URLSearchParams(new FormData(form, submitter));
  const path = submitter?.getAttribute("formaction") ?? form.getAttribute("action");
  const good = await send(form, path, { method: "POST", body });
  form.ariaBusy = null;
  const wantsPin = !good && /\bPIN/.test(form.querySelector(".said").textContent);
  if (wantsPin && !form.querySelector(".field.pin")) form.querySelector(".said").append(" Open this page again.");
  if (wantsPin || (good && body.get("pin"))) showPin(wantsPin);
  if (!good) return;
  form.dispatchEvent(new Event("posted", { bubbles: true }));
  document.body.dispatchEvent(new Event("revised"));
});
