// Posts every form without leaving the page, so that a refusal loses nothing that was typed, and a hunt's sound and
// the map's view go on. A form with data-in-place stays even when the server names a page to go on to.
import { withPin } from "./pin.js";
import { say } from "./say.js";

const PIECE_BYTES = 512 * 1024;

const main = document.querySelector("main");
const refused = document.getElementById("refused");
const typedIn = new WeakSet();

/** Takes the server's new drawing of this page, but for what was typed on it. */
function redraw(html) {
  function beforeNodeMorphed(shown, drawn) {
    if (!typedIn.has(shown)) return !shown.matches?.(".position-preview");
    for (const name of ["aria-invalid", "aria-describedby"]) {
      if (drawn.hasAttribute(name)) shown.setAttribute(name, drawn.getAttribute(name));
      else shown.removeAttribute(name);
    }
    return false;
  }
  const drawn = new DOMParser().parseFromString(html, "text/html").querySelector("main");
  Idiomorph.morph(main, [...drawn.childNodes], { morphStyle: "innerHTML", callbacks: { beforeNodeMorphed } });
  htmx.process(main);
}

function tell(form, text, good) {
  const said = form.querySelector(".said");
  if (said) {
    said.textContent = text;
    said.classList.toggle("wrong", !good);
    if (!good) said.scrollIntoView({ block: "nearest" });
  } else if (!good) {
    refused.hidden = false;
    refused.firstElementChild.textContent = text;
  }
}

/** Shows the server's answer. Returns the response if it was a yes; the form's data- attributes tell more. */
export async function send(form, path, request) {
  refused.hidden = true;
  const headers = { "X-In-Place": "true", "X-Drill": main.dataset.origin === "drill" };
  const response = await withPin(() => fetch(path, { ...request, headers })).catch(() => null);
  const text = (await response?.text().catch(() => null)) ?? say("script.noAnswer");
  const good = response?.ok ?? false;
  if (response?.headers.get("content-type")?.startsWith("text/html")) {
    // What was taken is shown as the server now has it.
    if (good) for (const control of form.elements) typedIn.delete(control);
    redraw(text);
    const answer = document.getElementById(path.split("#")[1]) ?? main.querySelector(".notice");
    answer?.scrollIntoView();
  } else if (response?.status !== 204 || response.headers.has("location")) {
    tell(form, text || (good ? "" : say("script.refused", { status: response.status })), good);
  }
  for (const name of ["pin-wanted", "unsaved", "asks"])
    form.toggleAttribute(`data-${name}`, !!response?.headers.has(`x-${name}`));
  return good ? response : null;
}

/** Sends bytes as they are. */
export const put = (form, path, query, body) =>
  send(form, `${path}?${new URLSearchParams(query)}`, { method: "PUT", body });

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

/** Sends what is chosen with a file button as soon as it is chosen. `onEnd` hears what `sendFiles` returned. */
export function sendWhenChosen(picker, path, onEnd = () => {}) {
  picker.addEventListener("change", async () => {
    if (picker.files.length === 0) return;
    picker.disabled = true;
    onEnd(await sendFiles(picker.form, path, [...picker.files]));
    Object.assign(picker, { disabled: false, value: "" });
  });
}

document.addEventListener("input", ({ target }) => typedIn.add(target));
refused.addEventListener("click", () => refused.toggleAttribute("hidden", true));

document.addEventListener("submit", async (event) => {
  const { target: form, submitter } = event;
  if (event.defaultPrevented || form.getAttribute("method") !== "post") return;
  event.preventDefault();
  // A second touch by a wet finger must not do it twice.
  if (form.ariaBusy) return;
  form.ariaBusy = "true";
  const fields = new FormData(form, submitter);
  const body = form.enctype === "multipart/form-data" ? fields : new URLSearchParams(fields);
  const path = submitter?.getAttribute("formaction") ?? form.getAttribute("action");
  const response = await send(form, path, { method: "POST", body });
  const next = !("inPlace" in form.dataset) && response?.headers.get("location");
  // It stays busy until the next page has come.
  if (next) return location.assign(next);
  form.ariaBusy = null;
  if (!response) return;
  form.dispatchEvent(new Event("posted", { bubbles: true }));
  document.body.dispatchEvent(new Event("revised"));
});

// The back button may bring a page back as it was left.
addEventListener("pageshow", ({ persisted }) => {
  if (persisted) for (const form of document.forms) form.ariaBusy = null;
});
