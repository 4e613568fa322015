// Sends a recording, and has it scanned.
import { onSubmit, whileBusy } from "./dom.js";
import { send, sendFiles } from "./forms.js";

const form = document.getElementById("scan");
const picker = document.getElementById("recording-file");
const bar = document.getElementById("sent");
let files = [];
/** What the case knows those files by, once it has them whole. */
let upload = null;
/** The layout's fields that were filled in for those files, and not touched since. */
const spent = new Set();

const post = (path, more) =>
  send(form, path, { method: "POST", body: new URLSearchParams([...new FormData(form), ...Object.entries(more)]) });

async function scan() {
  if (files.length === 0) return picker.click();
  for (const field of form.querySelectorAll("details [name]")) spent.add(field);
  picker.disabled = true;
  // The case keeps them for some minutes, so that they can be scanned again without being sent again.
  if (upload === null || !((await post("/recordings/scan", { upload })) || "pinWanted" in form.dataset)) {
    Object.assign(bar, { max: 1, value: 0, hidden: false });
    const id = await sendFiles(form, "/recordings/upload", files, (value) => Object.assign(bar, { value }));
    upload = id ?? upload;
    if (id !== null) await post("/recordings/scan", { upload });
  }
  bar.hidden = true;
  picker.disabled = false;
}

picker.addEventListener("change", () => {
  if (picker.files.length === 0) return;
  [files, upload] = [[...picker.files], null];
  picker.value = "";
  // At another file's rate it would seem to hold nothing.
  for (const field of spent) field.value = "";
  whileBusy(form, scan);
});

form.addEventListener("input", ({ target }) => spent.delete(target));

onSubmit(form, scan);

form.addEventListener("click", ({ target }) => target.closest("#stop-scan") && post("/recordings/scan/stop", {}));
