// Every phrase of the screens and alerts, in ICU MessageFormat. A code that a log may hold is never renamed.

import access from "./en/access.ts";
import alarms from "./en/alarms.ts";
import backup from "./en/backup.ts";
import bulletins from "./en/bulletins.ts";
import callout from "./en/callout.ts";
import carriers from "./en/carriers.ts";
import checks from "./en/checks.ts";
import common from "./en/common.ts";
import drills from "./en/drills.ts";
import edits from "./en/edits.ts";
import events from "./en/events.ts";
import faults from "./en/faults.ts";
import firstHour from "./en/first-hour.ts";
import format from "./en/format.ts";
import hearing from "./en/hearing.ts";
import hunting from "./en/hunting.ts";
import input from "./en/input.ts";
import messageFields from "./en/message-fields.ts";
import messages from "./en/messages.ts";
import outputs from "./en/outputs.ts";
import pages from "./en/pages.ts";
import phone from "./en/phone.ts";
import recordings from "./en/recordings.ts";
import records from "./en/records.ts";
import refusals from "./en/refusals.ts";
import satellites from "./en/satellites.ts";
import settings from "./en/settings.ts";
import status from "./en/status.ts";
import undo from "./en/undo.ts";

export const en = {
  ...common,
  ...alarms,
  ...backup,
  ...access,
  ...bulletins,
  ...callout,
  ...carriers,
  ...drills,
  ...edits,
  ...events,
  ...faults,
  ...firstHour,
  ...format,
  ...input,
  ...checks,
  ...messageFields,
  ...messages,
  ...outputs,
  ...pages,
  ...phone,
  ...records,
  ...hearing,
  ...hunting,
  ...status,
  ...undo,
  ...refusals,
  ...recordings,
  ...satellites,
  ...settings,
};

type English = typeof en;

declare module "../common/coded.ts" {
  interface Phrases extends English {}
}
