// Sends a map file in pieces, since it may be larger than the case's memory.
import { send } from "./forms.js";

const PIECE_BYTES = 512 * 1024;

const form = document.getElementById("maps");
const picker = document.getElementById("map-file");

picker.addEventListener("change", async () => {
  const [file] = picker.files;
  if (!file) return;
  const { name, size } = file;
  const headers = { "X-Pin": form.elements.pin?.value.replace(/\D/g, "") ?? "" };
  const upload = Date.now();
  picker.disabled = true;
  for (let offset = 0, good = true; good && offset < Math.max(1, size); offset += PIECE_BYTES) {
    form.querySelector(".said").textContent = `Sending ${name}: ${Math.floor((100 * offset) / (size || 1))} %`;
    const request = { method: "PUT", headers, body: file.slice(offset, offset + PIECE_BYTES) };
    good = await send(form, `/maps?${new URLSearchParams({ name, upload, offset, size })}`, request);
  }
  Object.assign(picker, { disabled: false, value: "" });
  document.body.dispatchEvent(new Event("revised"));
});
