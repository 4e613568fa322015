import { sendFiles } from "./forms.js";

const form = document.getElementById("maps");
const picker = document.getElementById("map-file");

picker.addEventListener("change", async () => {
  if (picker.files.length === 0) return;
  picker.disabled = true;
  await sendFiles(form, "/maps", [...picker.files]);
  Object.assign(picker, { disabled: false, value: "" });
  document.body.dispatchEvent(new Event("revised"));
});
