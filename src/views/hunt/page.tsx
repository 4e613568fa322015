import type { BandStatus } from "../../radio/status.ts";
import { bandTitle } from "../../signals/signal.ts";
import type { Status } from "../../station/status.ts";
import { isPulsed, type Target } from "../../tracking/hunt/targets.ts";
import { ago, decimal, joined, megahertz } from "../../words/format.ts";
import { say } from "../../words/say.ts";
import { Hidden, Said } from "../forms.tsx";
import { Page, useFrame } from "../frame/page.tsx";
import { Icon } from "../icon.tsx";
import { Button, LinkButton, Notice } from "../parts.tsx";
import { CasePlace } from "../place.tsx";
import { BearingForm } from "./bearing-form.tsx";
import { Choices } from "./choices.tsx";
import { Hold } from "./hold.tsx";
import { estimateOn, groundsWords, huntOn, huntPath, mapPath, targetName } from "./words.ts";

interface Hunted {
  target: Target;
  /** Undefined where no radio is set to receive it. */
  band: BandStatus | undefined;
}

type LiveProps = Hunted & { status: Status };

const TICKS_DB = [0, 10, 20, 30, 40];

/** Also tells the page's scripts where the lock is now. */
function Locked({ target: { frequencyHz, beacon }, band }: LiveProps) {
  const isOwnLatest = beacon && beacon.latestOwn?.uid === beacon.latest.uid;
  return (
    <p id="locked" data-hz={frequencyHz ?? undefined} data-band={band?.name}>
      {joined(
        frequencyHz === null
          ? say("huntPage.frequencyNotKnown")
          : say("huntPage.locked", { frequency: megahertz(frequencyHz, 4) }),
        isOwnLatest && ago(beacon.lastHeard) && say("huntPage.burstAgo", { ago: ago(beacon.lastHeard) }),
        beacon && !beacon.latestOwn && say("huntPage.notYetHeard"),
      )}
    </p>
  );
}

function Progress({ status, target }: LiveProps) {
  const [hunt, estimate] = [huntOn(status, target.id), estimateOn(status, target.id)];
  return (
    <a id="progress" class="button" href={mapPath(target.id)}>
      <span>
        {estimate && <span class="estimate">{estimate}</span>}{" "}
        <small>{hunt ? groundsWords(hunt) : say("huntPage.howToAim")}</small>
      </span>
      <Icon name="next" />
    </a>
  );
}

/** The parts that are redrawn. */
export function HuntLive(props: LiveProps) {
  return (
    <>
      <Choices {...props} pathOf={huntPath} />
      <Locked {...props} />
      <Progress {...props} />
      <CasePlace {...props} />
      <Hold {...props} />
    </>
  );
}

function Meter(props: LiveProps) {
  const { target } = props;
  return (
    <section
      id="meter"
      class="panel"
      aria-label={say("huntPage.signalOf", { target: targetName(target) })}
      data-target={target.id}
      data-pulsed={isPulsed(target) || undefined}
      data-last-db={(target.beacon?.latestOwn ?? target.unread)?.cn0DbHz ?? undefined}
    >
      <Locked {...props} />
      <p class="figures">
        <span>
          <span class="level">–</span> dB
        </span>
        <span>
          {say("huntPage.peak")} <span class="peak">–</span>
        </span>
      </p>
      <div class="gauge-bar">
        <div class="bar" />
        <p class="remark">{say("huntPage.waitingReading")}</p>
      </div>
      <p class="ticks">
        {TICKS_DB.map((db) => (
          <span>{db}</span>
        ))}
      </p>
    </section>
  );
}

function Waterfall({ band }: { band: BandStatus }) {
  return (
    <figure class="waterfall stale" data-band={band.name}>
      <canvas width={256} height={120} role="img" aria-label={say("huntPage.waterfall", { band: bandTitle(band) })} />
      <figcaption>
        <span class="low">{decimal(band.lowHz / 1e6, 3)}</span> <b>{bandTitle(band)}</b>{" "}
        <span class="high">{decimal(band.highHz / 1e6, 3)}</span>
      </figcaption>
    </figure>
  );
}

export function HuntPage({ hunted }: { hunted: Hunted | null }) {
  const { status } = useFrame();
  if (!hunted) {
    return (
      <Page title={say("page.hunt")} tab="hunt">
        <Notice>{say("huntPage.noBand")}</Notice>
      </Page>
    );
  }
  const { target, band } = hunted;
  const props = { status, ...hunted };
  // A burst every 50 s draws no pattern, and the case's own screen has no compass.
  const sweeps = !isPulsed(target) && !useFrame().onCase;
  return (
    <Page
      title={say("page.hunt")}
      tab="hunt"
      fills
      live={{ view: "hunt", target: target.id }}
      styles={["targets.css", "hunt.css", "bearing.css"]}
      scripts={["meter.js", "waterfall.js", "listen.js", sweeps ? "sweep.js" : "bearing.js"]}
    >
      <div id="hunt">
        <Choices {...props} pathOf={huntPath} />
        <Meter {...props} />
        <div class="hunt-controls">
          <Button type="button" id="listen" aria-pressed="false" icon="sound" label="huntPage.listen" />
          <Button type="button" id="tone" aria-pressed="false" icon="bell" label="huntPage.tone" />
          <Button type="button" id="reset-peak" label="huntPage.resetPeak" />
          <LinkButton href="/closing" label="closing.open" />
        </div>
        <div class="taking">
          <BearingForm target={target.id} sweeps={sweeps} />
          <Progress {...props} />
        </div>
        <form id="hold" method="post" action="/hunt/hold" data-in-place>
          <Hidden band={band?.name} />
          <Hold {...props} />
          <Said />
        </form>
        <div class="waterfalls">
          {[...(band ? [band] : []), ...status.bands.filter((other) => other !== band)].map((each) => (
            <Waterfall band={each} />
          ))}
        </div>
      </div>
    </Page>
  );
}
