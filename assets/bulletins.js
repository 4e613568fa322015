// Sends files and pasted text as they are, and keeps what the reader has unfolded open while the list is redrawn.
import { put } from "./forms.js";

const form = document.getElementById("add");
const picker = document.getElementById("cap-files");
const said = form.querySelector(".said");

/** Returns whether all were taken. */
async function add(files) {
  const [added, refused] = [[], []];
  form.ariaBusy = "true";
  for (const file of files) {
    const { name, size } = file;
    said.textContent = size > Number(form.dataset.most) ? `Cannot read ${name}: ${form.dataset.tooLarge}` : "";
    const good = !said.textContent && (await put(form, "/bulletins", { name }, file));
    (good ? added : refused).push(said.textContent.trim());
    // One wrong PIN must not count as a guess for each file.
    if (!good && /\bPIN/.test(said.textContent)) break;
  }
  form.ariaBusy = null;
  const allGood = refused.length === 0;
  said.textContent = (allGood ? added : [...refused, `Added ${added.length} of ${files.length}.`]).join("\n");
  said.classList.toggle("wrong", !allGood);
  document.body.dispatchEvent(new Event("revised"));
  return allGood;
}

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  const { text } = form.elements;
  if (!form.ariaBusy && (await add([new File([text.value], "that text")]))) text.value = "";
});

picker.addEventListener("change", async () => {
  await add([...picker.files]);
  picker.value = "";
});

Idiomorph.defaults.callbacks.beforeAttributeUpdated = (name) => name !== "open";
