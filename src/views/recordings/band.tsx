import type { Coded } from "../../common/coded.ts";
import type { BandStatus } from "../../radio/status.ts";
import { bandTitle } from "../../signals/signal.ts";
import type { Status } from "../../station/status.ts";
import { megabytes, percent } from "../../words/format.ts";
import { say } from "../../words/say.ts";
import { Button, LinkButton, Notice } from "../parts.tsx";

export interface BandRecordingState {
  lengthS: number;
  running: { title: string; doneS: number } | null;
  outcome: { good: boolean; fact: Coded } | null;
  kept: { name: string; bytes: number }[];
}

function BandButtons({ bands }: { bands: BandStatus[] }) {
  const heard = bands.filter(({ listening }) => listening);
  if (heard.length === 0) return <p>{say("recordings.noRadioListening")}</p>;
  return (
    <div class="buttons">
      {heard.map((band) => (
        <button type="submit" class="plain" name="band" value={band.name}>
          <span>
            {say("recordings.record", { band: bandTitle(band) })}{" "}
            <small>{say("recordings.heardShare", { share: percent(band.heardShare) })}</small>
          </span>
        </button>
      ))}
    </div>
  );
}

export function BandLive({ bands, lengthS, running, outcome, kept: all }: BandRecordingState & Pick<Status, "bands">) {
  return (
    <div id="band-recording" class="stack">
      {running ? (
        <>
          <progress aria-label={say("recordings.recorded")} max={lengthS} value={running.doneS.toFixed(1)} />
          <div class="buttons under-way">
            <b>{say("recordings.running", { band: running.title, doneS: running.doneS.toFixed(0), lengthS })}</b>
            <Button class="plain" formaction="/recordings/band/stop" label="recordings.stopAndKeep" />
          </div>
        </>
      ) : (
        <BandButtons bands={bands} />
      )}
      {outcome && <Notice good={outcome.good}>{say(outcome.fact)}</Notice>}
      {!running &&
        all.map((kept) => (
          <div class="buttons under-way">
            <span>
              <code>{kept.name}</code>{" "}
              <small>
                {say("recordings.kept", {
                  size: kept.bytes < 1e6 ? say("recordings.under1Mb") : megabytes(kept.bytes),
                })}
              </small>
            </span>
            <LinkButton
              class="not-on-case"
              href={`/recordings/band/${kept.name}`}
              download={kept.name}
              icon="download"
              label="recordings.download"
            />
          </div>
        ))}
    </div>
  );
}
