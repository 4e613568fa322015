import { sendWhenChosen } from "./forms.js";

const picker = document.getElementById("map-file");
const showOnReturn = () => (document.getElementById("back").search = "show=file");

picker.form.addEventListener("submit", ({ submitter }) => submitter?.name === "use" && showOnReturn());
sendWhenChosen(picker, "/maps", (upload) => {
  if (upload) showOnReturn();
  document.body.dispatchEvent(new Event("revised"));
});
