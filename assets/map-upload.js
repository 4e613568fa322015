import { sendFiles } from "./forms.js";

const form = document.getElementById("maps");
const picker = document.getElementById("map-file");

const showOnReturn = () => (document.getElementById("back").search = "show=file");

form.addEventListener("submit", ({ submitter }) => submitter?.name === "use" && showOnReturn());
picker.addEventListener("change", async () => {
  if (picker.files.length === 0) return;
  picker.disabled = true;
  if (await sendFiles(form, "/maps", [...picker.files])) showOnReturn();
  Object.assign(picker, { disabled: false, value: "" });
  document.body.dispatchEvent(new Event("revised"));
});
