import { FIELDS } from "../settings/fields.ts";
import { DEFAULT_SETTINGS, differ } from "../settings/settings.ts";
import { EVENT_TYPES } from "../tracking/events.ts";
import type { Pages } from "./pages.tsx";

/** Gives the test of whether nobody has yet set the case up or used it. That is cheap enough for every redraw. */
export function newCaseTest({ station, settings }: Pages): () => boolean {
  const { logbook } = station.real;
  const { log } = logbook;
  function hasSettings(): boolean {
    const saved = settings.saved.read();
    return FIELDS.some((field) => differ(field, saved, DEFAULT_SETTINGS));
  }
  // A radio comes and goes whether or not anyone uses the case.
  const types = [...EVENT_TYPES.keys()].filter((type) => type !== "radio");
  let isUsed = logbook.drill || hasSettings() || log.events({ searches: [1], types }, 1).length > 0;
  station.settings.onChange.add(() => {
    isUsed ||= hasSettings();
  });
  return () => {
    isUsed ||= log.currentSearch > 1 || log.recall("set up") === true;
    return !isUsed && station.shown === station.real;
  };
}
