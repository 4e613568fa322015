// What the case's console shows while the kiosk's page is not there.
import type { Status } from "../../station/status.ts";
import type { BeaconPicture } from "../../tracking/beacon-picture.ts";
import type { Picture } from "../../tracking/picture.ts";
import { ageWarning, cancellationWarning, placeWords, rangeWarning, rangeWords } from "../beacon-words.ts";
import { CAUSES } from "../frame/banners.tsx";
import { faultsOf } from "../frame/faults.ts";
import { ago, CATEGORY_WORDS, joined, stopwatch, when, whose, withOrigin } from "../words.ts";
import type { Panel } from "./terminal.ts";

type State = Picture["homerState" | "beaconState"];

const WORDS = {
  homer: "Homer",
  bursts: "406",
  states: {
    present: "present",
    radiating: "radiating",
    ceased: "ceased",
    silent: "silent",
    "not heard": "not heard",
    unknown: "unknown",
  } satisfies Record<State, string>,
  drill: "Drill",
  acknowledge: "Acknowledge on a phone, or on the page when it comes.",
  starting: "The receiver is starting.",
  noPosition: "No position",
  more: (count: number) => `and ${count} more`,
  onFor: (time: string) => `On for ${time}`,
  stopped: "Receiver stopped",
  stoppedAdvice: "Nothing is heard. If this stays, switch off and on again.",
};

const STATE_COLOURS: Record<State, Panel["colour"]> = {
  present: "active",
  radiating: "active",
  ceased: "marked",
  silent: "marked",
  "not heard": "quiet",
  unknown: "doubt",
};

function statePanel(name: string, state: State): Panel {
  // Where the line is too short for both, it breaks after the name.
  return { colour: STATE_COLOURS[state], large: `${name} ${WORDS.states[state].replaceAll(" ", "\u00a0")}` };
}

function alarmPanels({ signals: { alarms }, drill, clock }: Status): Panel[] {
  if (alarms.length === 0) return [];
  const [{ cause, level, origin }, ...others] = alarms;
  const flashes = level === "alarm" && Math.floor(clock.uptimeS) % 2 === 0;
  const large = drill && origin === "drill" ? CAUSES[cause] : withOrigin(origin, CAUSES[cause]);
  const small = [joined(others.length > 0 && WORDS.more(others.length), WORDS.acknowledge)];
  return [{ colour: flashes ? "alarm" : "marked", large, small, rank: 2 }];
}

/** No later test takes the place of a real distress. */
function latestOf(beacons: BeaconPicture[]): BeaconPicture | undefined {
  const isUrgent = ({ category, origin }: BeaconPicture): number =>
    Number(category === "distress" && origin === "real");
  const ageS = ({ lastHeard }: BeaconPicture): number => lastHeard.ageS ?? Number.MAX_VALUE;
  return beacons.toSorted((a, b) => isUrgent(b) - isUrgent(a) || ageS(a) - ageS(b)).at(0);
}

function beaconPanels({ signals: { beacons, beaconCount }, position, positionFormat }: Status): Panel[] {
  const beacon = latestOf(beacons);
  if (!beacon) return [];
  const { id, origin, category, state, latest, lastHeard, fix } = beacon;
  const small = [
    joined(
      withOrigin(origin, CATEGORY_WORDS[category]),
      whose(latest),
      WORDS.states[state],
      ago(lastHeard) ?? when(lastHeard),
      beaconCount > 1 && WORDS.more(beaconCount - 1),
    ),
    joined(
      fix ? placeWords(fix, positionFormat) : WORDS.noPosition,
      fix && position && rangeWords(position, fix),
      cancellationWarning(beacon),
      rangeWarning(beacon, position),
      ageWarning(beacon),
    ),
  ];
  return [{ colour: "quiet", large: id, small, rank: 1 }];
}

function footPanel(status: Status): Panel {
  const [fault, ...others] = status.receiver === "starting" ? [WORDS.starting] : faultsOf(status);
  // Its seconds show that the screen is alive.
  const onFor = WORDS.onFor(stopwatch(status.clock.uptimeS));
  const line = joined(onFor, fault, others.length > 0 && WORDS.more(others.length));
  return { colour: fault ? "doubt" : "quiet", small: [line] };
}

export function cuePanels(status: Status): Panel[] {
  return [
    ...(status.drill ? [{ colour: "marked", large: WORDS.drill, rank: 3 } as const] : []),
    ...alarmPanels(status),
    statePanel(WORDS.homer, status.signals.homerState),
    statePanel(WORDS.bursts, status.signals.beaconState),
    ...beaconPanels(status),
    footPanel(status),
  ];
}

/** For when the receiver no longer answers. */
export const STOPPED_PANELS: Panel[] = [
  { colour: "alarm", large: WORDS.stopped, small: [WORDS.stoppedAdvice], rank: 2 },
  statePanel(WORDS.homer, "unknown"),
  statePanel(WORDS.bursts, "unknown"),
];
