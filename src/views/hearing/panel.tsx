import { bandTitle } from "../../signals/signal.ts";
import type { HearingDiary } from "../../station/hearing-diary.ts";
import type { Status } from "../../station/status.ts";
import { say } from "../../words/say.ts";
import { Plot } from "../beacon/plot.tsx";
import { Button, Lines, Panel } from "../parts.tsx";
import { agoOrWhen } from "../words.ts";
import { antennaWords, doubtsAntenna } from "./words.ts";

export interface HearingProps {
  status: Status;
  diary: Pick<HearingDiary, "outside" | "dayOf">;
}

export function Hearing({ status: { radios, bands }, diary }: HearingProps) {
  const { outside } = diary;
  const heard = outside && say("hearing.outsideWhen", { what: outside.what, when: agoOrWhen(outside) });
  const antennas = radios
    .filter(({ bands }) => bands.length > 0)
    .map((radio): [string, string] => [say("hearing.antennaOf", { radio: radio.name }), antennaWords(radio)]);
  const days = bands.map((band) => ({ band, day: diary.dayOf(band.name) })).filter(({ day }) => day.length > 0);
  const isUnproven = radios.some(({ antennaUnproven, bands }) => antennaUnproven && bands.length > 0);
  return (
    <Panel title={say("hearing.title")}>
      <Lines lines={[[say("hearing.outside"), heard ?? say("hearing.nothingOutside")], ...antennas]} />
      {isUnproven && <p>{say("hearing.unprovenHelp")}</p>}
      {radios.some(({ antenna }) => antenna) && (
        <form id="check-antenna" method="post" action="/health/antenna">
          <Button label="hearing.checkAntenna" />
        </form>
      )}
      {(isUnproven || radios.some(doubtsAntenna) || bands.some(({ noiseFault }) => noiseFault)) && (
        <>
          <p>{say("hearing.takeAsNormalHelp")}</p>
          <form id="take-as-normal" method="post" action="/health/normal">
            <Button label="hearing.takeAsNormal" />
          </form>
        </>
      )}
      {days.length > 0 && <p>{say("hearing.quietestHelp")}</p>}
      <div class="plots">
        {days.map(({ band, day }) => (
          <Plot
            title={say("hearing.noiseIn", { band: bandTitle(band) })}
            axes={say("hearing.noiseAxes")}
            points={day.map(({ ageS, riseDb }) => [-ageS / 3600, riseDb])}
            xRange={[-24, 0]}
            yRange={[-20, 30]}
            allowed={[[-4, 10]]}
            dots
          />
        ))}
      </div>
    </Panel>
  );
}
