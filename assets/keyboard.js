// An on-screen keyboard for the case's own screen. On any other computer it comes only to a finger.
import { make } from "./dom.js";
import { say } from "./say.js";

const TYPED = 'textarea, input:is(:not([type]), [type="text"], [type="password"], [type="datetime-local"])';
const LAST_ROW = "{symbols} , {space} . - {hide} {enter}";
const keysOf = (letters) => [...letters].join(" ");

function letterRows(letters) {
  const [upper, middle, lower] = letters.split(" ").map(keysOf);
  return ["1 2 3 4 5 6 7 8 9 0 {bksp}", upper, middle, `{shift} ${lower}`, LAST_ROW];
}

const LAYOUT = {
  default: letterRows(say("script.keyRows")),
  shift: letterRows(say("script.keyRows").toUpperCase()),
  symbols: [
    "! @ # $ % ^ & * ( ) {bksp}",
    "_ + = [ ] \\ | ; ' \"",
    "< > ? ~ ` ° { } ç ñ",
    keysOf(say("script.keyAccents")),
    LAST_ROW,
  ],
  number: ["1 2 3 4 5 . {bksp}", "6 7 8 9 0 {hide} {enter}"],
};
const NAMES = {
  "{bksp}": say("script.delete"),
  "{shift}": say("script.shift"),
  "{symbols}": "#+=",
  "{space}": say("script.space"),
  "{hide}": say("script.hide"),
  "{enter}": say("script.enter"),
};

const { body } = document;
let byFinger = "onCase" in body.dataset;
let loading = null;
let field = null;

function insert(text, backwards = 0) {
  const { selectionStart: start, selectionEnd: end } = field;
  field.setRangeText(text, start === end ? Math.max(0, start - backwards) : start, end, "end");
  field.dispatchEvent(new Event("input", { bubbles: true }));
}

function press(keyboard, key) {
  const { layoutName } = keyboard.options;
  const toggle = (name) => keyboard.setOptions({ layoutName: layoutName === name ? "default" : name });
  if (key === "{shift}" || key === "{symbols}") toggle(key.slice(1, -1));
  else if (key === "{bksp}") insert("", 1);
  else if (key === "{space}") insert(" ");
  else if (key === "{enter}" && field.type === "textarea") insert("\n");
  else if (key !== "{enter}" && key !== "{hide}") insert(key);
}

/** Not on the press: the rest of that touch would land on whatever is under the keyboard. */
function release(key) {
  const typedIn = field;
  if (key !== "{hide}" && (key !== "{enter}" || typedIn.type === "textarea")) return;
  setTimeout(() => {
    if (key === "{enter}") typedIn.form?.requestSubmit();
    typedIn.blur();
    hide();
  }, 50);
}

async function load() {
  const styles = ["simple-keyboard.css", "keyboard.css"].map((name) =>
    make("link", { rel: "stylesheet", href: `/assets/${name}` }),
  );
  document.head.append(...styles);
  const styled = styles.map((link) => new Promise((resolve) => link.addEventListener("load", resolve)));
  const [{ SimpleKeyboard }] = await Promise.all([import("./simple-keyboard.js"), ...styled]);
  const holder = make("aside", { id: "keyboard", hidden: true, ariaLabel: say("script.keyboard") });
  holder.append(make("div", { className: "simple-keyboard" }));
  // The field keeps its focus and its caret.
  holder.addEventListener("mousedown", (event) => event.preventDefault());
  body.append(holder);
  const keyboard = new SimpleKeyboard({
    layout: LAYOUT,
    display: NAMES,
    preventMouseDownDefault: true,
    disableButtonHold: true,
    onKeyPress: (key) => press(keyboard, key),
    onKeyReleased: release,
  });
  return keyboard;
}

function hide() {
  document.getElementById("keyboard")?.toggleAttribute("hidden", true);
}

async function show(target) {
  field = target;
  // A date field has no caret. The server reads a typed one too.
  if (field.type === "datetime-local") Object.assign(field, { type: "text", placeholder: "2026-01-31 12:00" });
  loading ??= load();
  (await loading).setOptions({ layoutName: /numeric|decimal/.test(field.inputMode) ? "number" : "default" });
  document.getElementById("keyboard").hidden = false;
  field.scrollIntoView({ block: "nearest" });
}

document.addEventListener("pointerdown", ({ pointerType }) => {
  byFinger = "onCase" in body.dataset || pointerType === "touch";
});
// On the click, and not the focus, so that nothing moves while a finger is down.
document.addEventListener("click", ({ target }) => {
  if (target.matches(TYPED) && byFinger) show(target);
  else if (target.isConnected && !target.closest("#keyboard")) hide();
});
