/** @jsxImportSource hono/jsx */
import type { BandStatus } from "../radio/status.ts";
import { bandTitle } from "../signals/signal.ts";
import type { Status } from "../station/status.ts";
import { PinField } from "./forms.tsx";
import { type Frame, Page } from "./frame/page.tsx";
import { Icon } from "./icon.tsx";
import { Notice } from "./parts.tsx";
import { percent } from "./words.ts";

interface HuntProps {
  frame: Frame;
  band: BandStatus | undefined;
  refused?: string;
}

const WHOLE_SHARE = 0.97;
const TICKS_DB = [0, 10, 20, 30, 40];

/** The other bands that go deaf while this band's radio stays on it. */
function costOf({ radios, bands }: Status, { name }: BandStatus): string {
  const shared = radios.find((radio) => radio.bands.includes(name))?.bands ?? [];
  return bands
    .filter((band) => band.name !== name && (shared.includes(band.name) || !band.listening))
    .map(bandTitle)
    .join(" or ");
}

/** A radio that covers several bands at once loses nothing of any. */
function isWorthHolding(status: Status, band: BandStatus): boolean {
  const another = status.heldBand !== null && status.heldBand !== band.name;
  return another || (band.listening && band.heardShare < WHOLE_SHARE && costOf(status, band) !== "");
}

function holdWords(status: Status, band: BandStatus): string {
  if (status.heldBand === band.name)
    return "Held. The tuner goes back by itself half a minute after this page is closed.";
  if (!band.listening && status.heldBand === null) return "No radio is listening to this band.";
  if (!isWorthHolding(status, band)) return "This band is heard all the time.";
  return `Heard ${percent(band.heardShare)} of the time. Staying here steadies the meter, but then nothing is heard on ${costOf(status, band)}.`;
}

/** The words and the button are redrawn; a PIN being typed between them is not. */
export function HoldWords({ status, band }: { status: Status; band: BandStatus }) {
  return (
    <p id="hold-words" hx-swap-oob="morph">
      {holdWords(status, band)}
    </p>
  );
}

export function HoldButton({ status, band }: { status: Status; band: BandStatus }) {
  const held = status.heldBand === band.name;
  return (
    <button
      id="hold-button"
      hx-swap-oob="morph"
      type="submit"
      formaction={held ? "/hunt/release" : "/hunt/hold"}
      formnovalidate={held}
      hidden={!held && !isWorthHolding(status, band)}
    >
      {held ? "Release the tuner" : `Stay on ${bandTitle(band)}`}
    </button>
  );
}

function Meter({ band }: { band: BandStatus }) {
  return (
    <section id="meter" class="panel" data-band={band.name} aria-label={`Signal on ${bandTitle(band)}`}>
      <p class="figures">
        <span>
          <span class="level">–</span> dB
        </span>
        <span>
          Peak <span class="peak">–</span>
        </span>
      </p>
      <div class="bar" />
      <p class="ticks">
        {TICKS_DB.map((db) => (
          <span>{db}</span>
        ))}
      </p>
      <p class="frequency">Waiting for a reading</p>
    </section>
  );
}

function Waterfall({ band }: { band: BandStatus }) {
  return (
    <figure class="waterfall stale" data-band={band.name}>
      <canvas width={256} height={120} role="img" aria-label={`Waterfall of ${bandTitle(band)}`} />
      <figcaption>
        <span class="low">{(band.lowHz / 1e6).toFixed(3)}</span> <b>{Number(band.name) ? "MHz" : band.name}</b>{" "}
        <span class="high">{(band.highHz / 1e6).toFixed(3)}</span>
      </figcaption>
    </figure>
  );
}

export function HuntPage({ frame, band, refused }: HuntProps) {
  const { status } = frame;
  if (!band) {
    return (
      <Page frame={frame} title="Hunt" tab="Hunt">
        <Notice>
          No band is being received, so there is nothing to measure. Open this page again when a radio is ready.
        </Notice>
      </Page>
    );
  }
  return (
    <Page
      frame={frame}
      title="Hunt"
      tab="Hunt"
      fills
      live={{ view: "hunt", band: band.name }}
      styles={["hunt.css"]}
      scripts={["meter.js", "waterfall.js"]}
    >
      {refused && <Notice>{refused}</Notice>}
      <div class="buttons hunt-controls">
        {status.bands.map((each) => (
          <a
            class="button"
            href={`/hunt?band=${encodeURIComponent(each.name)}`}
            aria-current={each.name === band.name ? "true" : undefined}
          >
            {bandTitle(each)}
          </a>
        ))}
        <button type="button" id="tone" aria-pressed="false">
          <Icon name="bell" /> Tone
        </button>
        <button type="button" id="reset-peak">
          Reset peak
        </button>
      </div>
      <Meter band={band} />
      <form id="hold" method="post" action="/hunt/hold">
        <input type="hidden" name="band" value={band.name} />
        <HoldWords status={status} band={band} />
        <PinField frame={frame} />
        <HoldButton status={status} band={band} />
      </form>
      <div class="waterfalls">
        {[band, ...status.bands.filter(({ name }) => name !== band.name)].map((each) => (
          <Waterfall band={each} />
        ))}
      </div>
    </Page>
  );
}
