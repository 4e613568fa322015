import type { BandStatus } from "../../radio/status.ts";
import { bandTitle } from "../../signals/signal.ts";
import type { Status } from "../../station/status.ts";
import { percent } from "../../words/format.ts";
import { say } from "../../words/say.ts";
import { Button } from "../parts.tsx";

interface HoldProps {
  status: Status;
  band: BandStatus | undefined;
}

const WHOLE_SHARE = 0.97;

/** The other bands that go deaf while this band's radio stays on it. */
function costOf({ radios, bands }: Status, { name }: BandStatus): string[] {
  const shared = radios.find((radio) => radio.bands.includes(name))?.bands ?? [];
  return bands.filter((band) => band.name !== name && (shared.includes(band.name) || !band.listening)).map(bandTitle);
}

/** A radio that covers several bands at once loses nothing of any. */
function isWorthHolding(status: Status, band: BandStatus): boolean {
  const another = status.heldBand !== null && status.heldBand !== band.name;
  return another || (band.listening && band.heardShare < WHOLE_SHARE && costOf(status, band).length > 0);
}

function holdWords({ status, band }: HoldProps): string {
  if (band && status.heldBand === band.name) return say("hold.held");
  if (!band || (!band.listening && status.heldBand === null)) return say("hold.noRadioListening");
  if (!isWorthHolding(status, band)) return say("hold.needless");
  const others = costOf(status, band).join(say("hold.or"));
  return say("hold.chopped", { share: percent(band.heardShare), others });
}

export function Hold({ status, band }: HoldProps) {
  const held = status.heldBand === band?.name;
  const hidden = !band || (!held && !isWorthHolding(status, band));
  return (
    <>
      <p id="hold-words">{holdWords({ status, band })}</p>
      <Button id="hold-button" formaction={held ? "/hunt/release" : "/hunt/hold"} hidden={hidden}>
        {held ? say("hold.releaseTheTuner") : band && say("hold.stay", { band: bandTitle(band) })}
      </Button>
    </>
  );
}

/** For the page to which the banner leads. */
export function Release({ status: { heldBand } }: { status: Status }) {
  if (heldBand === null) return null;
  return (
    <form class="buttons" method="post" action="/hunt/release" data-in-place>
      <Button name="band" value={heldBand} label="hold.releaseTheTuner" />
    </form>
  );
}
