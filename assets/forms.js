// Posts a form without leaving the page, so that a hunt's sound and the map's view go on.
import { say } from "./say.js";

const PIECE_BYTES = 512 * 1024;

/** Shows the server's answer in the form. Returns whether it was a yes; the form's data- attributes tell more. */
export async function send(form, path, request) {
  const said = form.querySelector(".said");
  const response = await fetch(path, { ...request, redirect: "manual" }).catch(() => null);
  const good = response !== null && (response.ok || response.type === "opaqueredirect");
  const text = (await response?.text()) ?? say("script.noAnswer");
  if (text || !good || response.status !== 204) said.textContent = text;
  said.classList.toggle("wrong", !good);
  for (const name of ["pin-wanted", "unsaved"])
    form.toggleAttribute(`data-${name}`, !!response?.headers.has(`x-${name}`));
  return good;
}

/** Sends bytes as they are, so the PIN goes in a header. */
export function put(form, path, query, body) {
  const headers = { "X-Pin": form.elements.pin?.value.replace(/\D/g, "") ?? "" };
  return send(form, `${path}?${new URLSearchParams(query)}`, { method: "PUT", headers, body });
}

/** Sends files in pieces, since they may be larger than the case's memory. Returns the upload's number, or null. */
export async function sendFiles(form, path, files, onProgress = () => {}) {
  const said = form.querySelector(".said");
  const [upload, size] = [Date.now(), files.reduce((sum, file) => sum + file.size, 0)];
  let sent = 0;
  said.classList.remove("wrong");
  for (const file of files) {
    const [name, modified] = [file.name, Math.max(0, file.lastModified)];
    for (let offset = 0; offset < Math.max(1, file.size); offset += PIECE_BYTES) {
      said.textContent = say("script.sending", { name, percent: Math.floor((100 * sent) / (size || 1)) });
      const body = file.slice(offset, offset + PIECE_BYTES);
      if (!(await put(form, path, { upload, size, name, offset, modified }, body))) return null;
      sent += body.size;
      onProgress(sent / (size || 1));
    }
  }
  return upload;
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
  const wantsPin = "pinWanted" in form.dataset;
  if (wantsPin && !form.querySelector(".field.pin")) form.querySelector(".said").append(" ", say("script.openAgain"));
  if (wantsPin || (good && body.get("pin"))) showPin(wantsPin);
  if (!good) return;
  form.dispatchEvent(new Event("posted", { bubbles: true }));
  document.body.dispatchEvent(new Event("revised"));
});
