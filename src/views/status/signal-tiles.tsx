import type { Status } from "../../station/status.ts";
import type { BeaconPicture } from "../../tracking/beacon-picture.ts";
import { bandFor } from "../../tracking/coverage.ts";
import type { HomerState } from "../../tracking/homer-picture.ts";
import type { Picture } from "../../tracking/picture.ts";
import { UNREAD_SILENT_AFTER_S } from "../../tracking/unread.ts";
import { ago, duration, joined, loudness, megahertz, strength, when } from "../../words/format.ts";
import { say, withDecimalMark } from "../../words/say.ts";
import { limitWords, unprovenWords } from "../hearing/words.ts";
import { huntPath } from "../hunt/words.ts";
import { Icon, STATE_ICONS } from "../icon.tsx";
import { agoOrWhen } from "../words.ts";
import { stoppedBetween, stoppedWords } from "./homer-card.tsx";

type State = HomerState | Picture["beaconState"];

interface TileProps {
  id: "homers" | "beacons";
  name: string;
  state: State;
  detail: string;
  href?: string;
}

function Tile({ id, name, state, detail, href = `/${id}` }: TileProps) {
  return (
    <a class="tile" id={id} href={href} data-state={state}>
      <h2>{name}</h2>{" "}
      <p class="state">
        <Icon name={STATE_ICONS[state]} /> <strong>{say(`state.${state}`)}</strong>
      </p>{" "}
      <p class="detail">{detail}</p>{" "}
    </a>
  );
}

function whyUnknown({ receiver, bands }: Status, kind: string): string {
  if (receiver === "starting") return say("tile.receiverStarting");
  const band = bandFor(bands, { kind });
  if (band?.noiseFault) return "";
  return say(band?.watch === "unknown" ? "hearing.cannotTell" : "tile.noRadioListening");
}

// Three bursts of an ordinary beacon. Before that, hearing nothing says little.
const SETTLED_S = 160;

function listeningWords(status: Status, kind: "homer" | "beacon"): string {
  if (limitWords(status, kind)) return "";
  const heardForS = status.signals.heardForS[kind];
  const listening =
    heardForS !== null && heardForS < SETTLED_S
      ? say("status.listeningFor", { duration: duration(heardForS) })
      : say("tile.listening");
  return joined(listening, unprovenWords(status, kind));
}

export function HomerTile({ status }: { status: Status }) {
  const { homerState, homers } = status.signals;
  const alike = homers.filter(({ state }) => state === homerState);
  const [homer] = alike.toSorted((a, b) => (a.ceased?.ageS ?? Infinity) - (b.ceased?.ageS ?? Infinity) || 0);
  const channels = (homerState === "present" ? alike : alike.filter((each) => each === homer))
    .flatMap(({ channelHz }) => (channelHz === null ? [] : [withDecimalMark(channelHz / 1e6)]))
    .join(" + ");
  const stopped = homer && stoppedBetween(homer);
  const lastOff =
    (homer && stoppedWords(homer)) ?? (homer?.ceased && say("status.lastHeardAt", { time: when(homer.ceased, true) }));
  const details: Record<HomerState, string> = {
    present: joined(
      homer?.firstHeard && say("tile.since", { time: when(homer.firstHeard, true) }),
      typeof homer?.cn0DbHz === "number" && loudness(homer.cn0DbHz),
    ),
    ceased:
      stopped ??
      (homer?.ceased ? joined(say("tile.ceasedAt", { time: when(homer.ceased, true) }), ago(homer.ceased)) : ""),
    "not heard": homer?.firstHeard
      ? say("tile.wasOn", { time: when(homer.firstHeard, true) })
      : listeningWords(status, "homer"),
    unknown: lastOff || whyUnknown(status, "homer"),
  };
  return (
    <Tile
      id="homers"
      name={channels ? say("tile.homerOn", { channels }) : say("page.homer")}
      state={homerState}
      href={homerState === "present" ? huntPath(homer.target) : undefined}
      detail={joined(homerState !== "present" && limitWords(status, "homer"), details[homerState])}
    />
  );
}

/** A test that is radiating must not be taken for the distress beacon under it, which may have fallen silent. */
function burstTitle({
  origin = "real",
  category = "distress",
}: Partial<Pick<BeaconPicture, "origin" | "category">> = {}): string {
  return say(`tile.${origin === "training" || origin === "replay" ? origin : category}`);
}

export function unreadableWords({ signals: { unreadable, unread } }: Status): string | null {
  if (unread.some(({ state }) => state === "radiating")) return say("alarm.unreadable");
  return unreadable && (unreadable.ageS ?? Infinity) < UNREAD_SILENT_AFTER_S
    ? say("tile.unreadable", { ago: ago(unreadable) })
    : null;
}

export function BurstTile({ status }: { status: Status }) {
  const { beaconState, beacons, unread, heardForS } = status.signals;
  const heardHere = beacons.filter(({ channel, latestOwn }) => channel.kind === "beacon" && latestOwn);
  const radiating = heardHere.find(({ state }) => state === "radiating");
  const last =
    radiating ?? heardHere.sort((a, b) => (a.lastHeard.ageS ?? Infinity) - (b.lastHeard.ageS ?? Infinity) || 0).at(0);
  const garbled = unreadableWords(status);
  // Another station's report says nothing of the signal here.
  const own = last?.latestOwn;
  const ownIsLatest = last && own?.uid === last.latest.uid;
  const details: Record<Picture["beaconState"], string> = {
    radiating: radiating && own ? joined(megahertz(own.frequencyHz), strength(own.cn0DbHz)) : say("unread.name"),
    silent:
      garbled ||
      (!last && say("unread.name")) ||
      (ownIsLatest ? say("tile.lastBurst", { ago: agoOrWhen(last.lastHeard) }) : say("tile.lastHeardAnother")),
    "not heard": garbled || listeningWords(status, "beacon"),
    unknown:
      heardForS.beacon === null || bandFor(status.bands, { kind: "beacon" })?.noiseFault
        ? whyUnknown(status, "beacon")
        : say("tile.listeningBriefly", { duration: duration(heardForS.beacon) }),
  };
  return (
    <Tile
      id="beacons"
      name={burstTitle(
        beaconState === "radiating" ? (radiating ?? unread.find(({ state }) => state === "radiating")) : undefined,
      )}
      state={beaconState}
      detail={joined(beaconState !== "radiating" && limitWords(status, "beacon"), details[beaconState])}
    />
  );
}
