// The catalogue's "script." phrases, in the page's language. They take plain values only: no plurals and no selects.
import phrases from "./phrases.js";

export const say = (code, values) => phrases[code].replace(/\{(\w+)\}/g, (_, name) => values[name]);

// For the styles.
for (const name of ["unknown", "unknownAloud", "unheard"])
  document.documentElement.style.setProperty(`--say-${name}`, JSON.stringify(say(`script.${name}`)));
