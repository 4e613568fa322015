// Every phrase of the screens and alerts, in ICU MessageFormat. A code that a log may hold is never renamed.

import bulletins from "./en/bulletins.ts";
import common from "./en/common.ts";
import events from "./en/events.ts";
import faults from "./en/faults.ts";
import format from "./en/format.ts";
import input from "./en/input.ts";
import messages from "./en/messages.ts";
import pages from "./en/pages.ts";
import satellites from "./en/satellites.ts";
import settings from "./en/settings.ts";

export const en = {
  ...common,
  ...bulletins,
  ...events,
  ...faults,
  ...format,
  ...input,
  ...messages,
  ...pages,
  ...satellites,
  ...settings,
};

type English = typeof en;

declare module "../common/coded.ts" {
  interface Phrases extends English {}
}
