// Sends a recording in pieces, since it may be larger than the case's memory, and has it scanned.
import { send, showPin } from "./forms.js";

const PIECE_BYTES = 512 * 1024;

const form = document.getElementById("scan");
const picker = document.getElementById("recording-file");
const bar = document.getElementById("sent");
const said = form.querySelector(".said");
let files = [];
/** What the case knows those files by, once it has them whole. */
let upload = null;

const pin = () => form.elements.pin?.value.replace(/\D/g, "") ?? "";
const post = (path, more) =>
  send(form, path, { method: "POST", body: new URLSearchParams([...new FormData(form), ...Object.entries(more)]) });

async function sendFiles() {
  const id = Date.now();
  const size = files.reduce((sum, file) => sum + file.size, 0);
  Object.assign(bar, { max: size || 1, value: 0, hidden: false });
  said.classList.remove("wrong");
  for (const file of files) {
    const { name } = file;
    const modified = Math.max(0, file.lastModified);
    for (let offset = 0; offset < Math.max(1, file.size); offset += PIECE_BYTES) {
      said.textContent = `Sending ${name}: ${Math.floor(100 * bar.position)} %`;
      const body = file.slice(offset, offset + PIECE_BYTES);
      const query = new URLSearchParams({ upload: id, size, name, offset, modified });
      if (!(await send(form, `/recordings/upload?${query}`, { method: "PUT", headers: { "X-Pin": pin() }, body }))) {
        return null;
      }
      bar.value += body.size;
    }
  }
  return id;
}

async function scan() {
  if (form.ariaBusy) return;
  if (files.length === 0) return picker.click();
  form.ariaBusy = "true";
  picker.disabled = true;
  // The case keeps them for some minutes, so that they can be scanned again without being sent again.
  if (upload === null || !(await post("/recordings/scan", { upload }))) {
    const id = await sendFiles();
    upload = id ?? upload;
    if (id !== null && (await post("/recordings/scan", { upload }))) showPin(false);
  }
  bar.hidden = true;
  picker.disabled = false;
  form.ariaBusy = null;
}

picker.addEventListener("change", () => {
  if (picker.files.length === 0) return;
  [files, upload] = [[...picker.files], null];
  picker.value = "";
  scan();
});

form.addEventListener("submit", (event) => {
  event.preventDefault();
  scan();
});

form.addEventListener("click", ({ target }) => target.closest("#stop-scan") && post("/recordings/scan/stop", {}));
