/** @jsxImportSource hono/jsx */
import type { BandStatus } from "../../radio/status.ts";
import { bandTitle } from "../../signals/signal.ts";
import { Icon } from "../icon.tsx";
import { Notice } from "../parts.tsx";
import { megabytes, percent } from "../words.ts";

export interface BandRecordingState {
  lengthS: number;
  running: { title: string; doneS: number } | null;
  outcome: { good: boolean; words: string } | null;
  kept: { name: string; bytes: number } | null;
}

function BandButtons({ bands }: { bands: BandStatus[] }) {
  const heard = bands.filter(({ listening }) => listening);
  if (heard.length === 0) return <p>No radio is listening, so there is nothing to record.</p>;
  return (
    <div class="buttons">
      {heard.map((band) => (
        <button type="submit" class="plain" name="band" value={band.name}>
          <span>
            Record {bandTitle(band)} <small>heard {percent(band.heardShare)} of the time</small>
          </span>
        </button>
      ))}
    </div>
  );
}

export function BandLive({ bands, lengthS, running, outcome, kept }: BandRecordingState & { bands: BandStatus[] }) {
  return (
    <div id="band-recording" class="stack" hx-swap-oob="morph">
      {running ? (
        <>
          <progress aria-label="Recorded" max={lengthS} value={running.doneS.toFixed(1)} />
          <div class="buttons under-way">
            <b>
              Recording {running.title}: {running.doneS.toFixed(0)} of {lengthS} s
            </b>
            <button type="submit" class="plain" formaction="/recordings/band/stop">
              Stop and keep
            </button>
          </div>
        </>
      ) : (
        <BandButtons bands={bands} />
      )}
      {outcome && <Notice good={outcome.good}>{outcome.words}</Notice>}
      {kept && !running && (
        <div class="buttons under-way">
          <span>
            <code>{kept.name}</code>{" "}
            <small>
              {kept.bytes < 1e6 ? "Under 1 MB" : megabytes(kept.bytes)}, kept until the next. A phone or a laptop can
              download it.
            </small>
          </span>
          <a class="button not-on-case" href={`/recordings/band/${kept.name}`} download={kept.name}>
            <Icon name="download" /> Download
          </a>
        </div>
      )}
    </div>
  );
}
