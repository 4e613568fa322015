// A wet or gloved finger often lands twice. The second tap must not act on what has come under it since the first, by a
// redraw or on the next page. This is no module, so that it listens before anything is drawn.
(() => {
  // A slow double tap takes 700 ms.
  const WITHIN_MS = 800;
  const REACH_PX = { mouse: 8, other: 32 };
  // Meant to be tapped again and again.
  const QUICK = "#keyboard, .dial, #map";
  const CONTROL = "a, button, input, select, textarea, label, summary";
  // A second tap would send these again, or undo the first.
  const ONCE = 'a, [type="submit"], summary, [type="checkbox"], label:has([type="checkbox"]), #sweep';
  const KEY = "last tap";

  let last = null;
  let lastTarget = null;
  /** Of the tap in progress; null if it began on the page before. */
  let isIgnored = null;

  const timeOf = ({ timeStamp }) => performance.timeOrigin + timeStamp;
  const controlOf = ({ target }) => target.closest(QUICK) ?? target.closest(CONTROL) ?? target;

  function remember(tap) {
    last = tap;
    try {
      sessionStorage.setItem(KEY, JSON.stringify(tap));
    } catch {
      // A browser that blocks storage is guarded within each page.
    }
  }

  function recall() {
    [lastTarget, isIgnored] = [null, null];
    try {
      last = JSON.parse(sessionStorage.getItem(KEY));
    } catch {
      last = null;
    }
  }

  function isSecond(event) {
    if (!last || Math.abs(timeOf(event) - last.atMs) > WITHIN_MS) return false;
    const reachPx = REACH_PX[event.pointerType] ?? REACH_PX.other;
    if (Math.hypot(event.clientX - last.x, event.clientY - last.y) > reachPx) return false;
    return controlOf(event) !== lastTarget || lastTarget.matches(ONCE);
  }

  function guard(event) {
    const { type, isTrusted, detail, clientX: x, clientY: y } = event;
    // A click that no pointer made comes from a key, a screen reader or a script.
    if (!isTrusted || (type === "click" && detail === 0)) return;
    if (type === "pointerdown" || (isIgnored === null && x !== undefined)) {
      isIgnored = isSecond(event);
      if (!isIgnored) lastTarget = controlOf(event);
    }
    if (isIgnored) {
      event.stopImmediatePropagation();
      // The finger may still scroll.
      if (type === "mousedown" || type === "click") event.preventDefault();
    } else if (type === "pointerup") remember({ x, y, atMs: timeOf(event) });
  }

  for (const type of "pointerdown pointerup touchstart touchend mousedown mouseup click dblclick".split(" "))
    addEventListener(type, guard, true);
  // Whoever has typed since is not tapping twice.
  for (const type of ["keydown", "beforeinput"]) addEventListener(type, () => last && remember(null), true);
  addEventListener("pageshow", ({ persisted }) => persisted && recall());
  recall();
})();
