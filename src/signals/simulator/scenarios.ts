// What each drill puts on the air. To add one, write its file, name it here, and give it phrases and a drill rule.
import * as v from "valibot";
import cancelled from "./drills/cancelled.json";
import crew from "./drills/crew.json";
import hangar from "./drills/hangar.json";
import hunt from "./drills/hunt.json";
import overboard from "./drills/overboard.json";
import trial from "./drills/trial.json";

const flag = v.optional(v.boolean(), false);
const pair = v.tuple([v.number(), v.number()]);

const TransmitterFile = v.strictObject({
  signal: v.picklist(["homer", "carrier", "fgb", "sgb", "ais"]),
  /** Puts it on the roll call. */
  name: v.optional(v.string()),
  /** A beacon's serial number, or an MMSI. */
  serial: v.optional(v.number(), 0),
  /** A message that is sent as it is. */
  hex: v.optional(v.string()),
  frequencyHz: v.number(),
  /** As the case hears it, and a hunter a kilometre from it. */
  cn0DbHz: v.number(),
  fromS: v.optional(v.number(), 0),
  everyS: v.optional(v.number(), 50),
  untilS: v.optional(v.number(), Infinity),
  /** Degrees and metres from the site. */
  offset: v.optional(pair, [0, 0]),
  sendsPosition: flag,
  cancels: flag,
  /** A rescue centre has sent an alert for it, whose position is within this. */
  alertErrorM: v.optional(v.number()),
});

const ScenarioFile = v.strictObject({
  transmitters: v.array(TransmitterFile),
  /** Each screen has a hunter, who is to reach the site. */
  isHunt: flag,
  /** The least and the most that the site is from the case. */
  awayM: v.optional(pair, [900, 1800]),
  /** Of everything at the site, eastwards. */
  driftMPerS: v.optional(v.number(), 0),
  /** A wall that sends the hunters a second, weaker signal. */
  reflector: v.optional(v.strictObject({ offset: pair, lossDb: v.number() })),
  /** It is heard with the station's signals and channels, whatever those are. */
  onOwnSettings: flag,
});

export type Transmitter = v.InferOutput<typeof TransmitterFile>;
export type Scenario = v.InferOutput<typeof ScenarioFile>;

const FILES = { trial, hunt, crew, hangar, overboard, cancelled };

export type ScenarioName = keyof typeof FILES;

export const SCENARIO_NAMES = Object.keys(FILES) as ScenarioName[];

export const scenarioNamed = (name: ScenarioName): Scenario => v.parse(ScenarioFile, FILES[name]);
