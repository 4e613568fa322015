// Sends files and pasted text as they are, and keeps what the reader has unfolded open while the list is redrawn.

import { put } from "./forms.js";
import { say } from "./say.js";

const form = document.getElementById("add");
const picker = document.getElementById("cap-files");
const said = form.querySelector(".said");

/** Returns whether all were taken. */
async function add(files) {
  const [added, refused] = [[], []];
  form.ariaBusy = "true";
  delete form.dataset.pinWanted;
  for (const file of files) {
    const { name, size } = file;
    said.textContent =
      size > Number(form.dataset.most) ? say("script.cannotRead", { name, why: form.dataset.tooLarge }) : "";
    const good = !said.textContent && (await put(form, "/bulletins", { name }, file));
    (good ? added : refused).push(said.textContent.trim());
    // Someone who has no PIN is not asked again for each file.
    if (!good && "pinWanted" in form.dataset) break;
  }
  form.ariaBusy = null;
  const allGood = refused.length === 0;
  said.textContent = (
    allGood ? added : [...refused, say("script.added", { added: added.length, count: files.length })]
  ).join("\n");
  said.classList.toggle("wrong", !allGood);
  document.body.dispatchEvent(new Event("revised"));
  return allGood;
}

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  const { text } = form.elements;
  if (!form.ariaBusy && (await add([new File([text.value], say("script.pasted"))]))) text.value = "";
});

picker.addEventListener("change", async () => {
  await add([...picker.files]);
  picker.value = "";
});

Idiomorph.defaults.callbacks.beforeAttributeUpdated = (name) => name !== "open";
