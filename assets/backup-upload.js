import { sendFiles } from "./forms.js";

const picker = document.getElementById("backup-file");

picker.addEventListener("change", async () => {
  if (picker.files.length === 0) return;
  picker.disabled = true;
  await sendFiles(picker.form, "/backup", [...picker.files]);
  Object.assign(picker, { disabled: false, value: "" });
});
