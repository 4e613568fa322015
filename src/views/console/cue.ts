// What the case's console shows while the kiosk's page is not there.
import type { Status } from "../../station/status.ts";
import type { BeaconPicture } from "../../tracking/beacon-picture.ts";
import type { Picture } from "../../tracking/picture.ts";
import { categoryWords, joined, stopwatch, withOrigin } from "../../words/format.ts";
import { say } from "../../words/say.ts";
import { ageWarning, cancellationWarning, placeWords, rangeWarning, rangeWords } from "../beacon-words.ts";
import { faultsOf } from "../frame/faults.ts";
import { agoOrWhen, whose } from "../words.ts";
import type { Panel } from "./terminal.ts";

type State = Picture["homerState" | "beaconState"];

const more = (count: number): string | false => count > 0 && say("console.more", { count });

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
  return { colour: STATE_COLOURS[state], large: `${name} ${say(`state.${state}`).replaceAll(" ", "\u00a0")}` };
}

function alarmPanels({ signals: { alarms }, drill, clock }: Status): Panel[] {
  if (alarms.length === 0) return [];
  const [{ cause, level, origin, name }, ...others] = alarms;
  const flashes = level === "alarm" && Math.floor(clock.uptimeS) % 2 === 0;
  const large = drill && origin === "drill" ? say(`alarm.${cause}`) : withOrigin(origin, say(`alarm.${cause}`));
  const small = [joined(name, more(others.length), say("console.acknowledge"))];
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
  const { id, name, origin, category, state, latest, lastHeard, fix } = beacon;
  const small = [
    joined(
      withOrigin(origin, categoryWords(category)),
      whose(latest),
      name && id,
      say(`state.${state}`),
      agoOrWhen(lastHeard),
      more(beaconCount - 1),
    ),
    joined(
      fix ? placeWords(fix, positionFormat) : say("page.noPosition"),
      fix && position && rangeWords(position, fix),
      cancellationWarning(beacon),
      rangeWarning(beacon, position),
      ageWarning(beacon),
    ),
  ];
  return [{ colour: "quiet", large: name ?? id, small, rank: 1 }];
}

function footPanel(status: Status): Panel {
  const [fault, ...others] = status.receiver === "starting" ? [say("tile.receiverStarting")] : faultsOf(status);
  // Its seconds show that the screen is alive.
  const onFor = say("console.onFor", { time: stopwatch(status.clock.uptimeS) });
  const line = joined(onFor, fault, more(others.length));
  return { colour: fault ? "doubt" : "quiet", small: [line] };
}

export function cuePanels(status: Status): Panel[] {
  return [
    ...(status.drill ? [{ colour: "marked", large: say("banner.drill"), rank: 3 } as const] : []),
    ...alarmPanels(status),
    statePanel(say("page.homer"), status.signals.homerState),
    statePanel(say("console.bursts"), status.signals.beaconState),
    ...beaconPanels(status),
    footPanel(status),
  ];
}

/** For when the receiver no longer answers. */
export const stoppedPanels = (): Panel[] => [
  { colour: "alarm", large: say("console.stopped"), small: [say("console.stoppedAdvice")], rank: 2 },
  statePanel(say("page.homer"), "unknown"),
  statePanel(say("console.bursts"), "unknown"),
];
