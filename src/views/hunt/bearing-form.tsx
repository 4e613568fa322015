import type { PropsWithChildren } from "hono/jsx";
import { METHODS, type Method } from "../../tracking/hunt/events.ts";
import { methodWords } from "../../words/events/hunt.ts";
import { say } from "../../words/say.ts";
import { type Choice, Hidden, Options, Said } from "../forms.tsx";
import { useFrame } from "../frame/page.tsx";
import { Button } from "../parts.tsx";
import { StandingPlace } from "../place.tsx";

const TICKS_DEG = Array.from({ length: 36 }, (_, index) => 10 * index);

function Dial() {
  const at = (degrees: number, radius: number) => ({
    x: (radius * Math.sin((degrees * Math.PI) / 180)).toFixed(1),
    y: (-radius * Math.cos((degrees * Math.PI) / 180)).toFixed(1),
  });
  const tick = (degrees: number): string =>
    [at(degrees, 98), at(degrees, degrees % 30 ? 91 : 85)].map(({ x, y }) => `${x} ${y}`).join(" ");
  return (
    <svg class="dial" viewBox="-100 -100 200 200" role="img" aria-label={say("huntPage.compassDial")}>
      <circle r="98" />
      <path d={TICKS_DEG.map((degrees) => `M${tick(degrees)}`).join("")} />
      <path class="pattern" />
      <path class="needle" d="M0 -96 8 -70 2.5 -70 2.5 0 -2.5 0 -2.5 -70 -8 -70z" visibility="hidden" />
      {TICKS_DEG.filter((degrees) => degrees % 30 === 0).map((degrees) => (
        <text {...at(degrees, 68)} class={degrees % 90 ? undefined : "cardinal"}>
          {say("script.cardinals")[degrees / 90] ?? degrees}
        </text>
      ))}
    </svg>
  );
}

export const northChoices = (): Choice[] =>
  Object.entries({ magnetic: say("huntPage.magnetic"), true: say("huntPage.true") });
export const methodChoices = (): Choice[] =>
  (Object.keys(METHODS) as Method[]).map((each) => [each, methodWords(each)]);

interface FormProps {
  target: string;
  /** The page has a running meter, and loads sweep.js. */
  sweeps?: boolean;
}

/** One touch on the dial, and one on Add. The device remembers its north and its kind. */
export function BearingForm({ target, sweeps, children }: PropsWithChildren<FormProps>) {
  const { drill, practice } = useFrame().status;
  return (
    <form id="bearing" method="post" action="/bearings" data-in-place data-aims={practice ? true : undefined}>
      <Hidden target={target} from="" drill={drill} sigma="" />
      <div class="dial-box">
        <Dial />
        {sweeps && <Button type="button" id="sweep" label="script.sweep" />}
      </div>
      <div class="entry">
        <input
          name="bearing"
          inputmode="decimal"
          autocomplete="off"
          placeholder={say("huntPage.bearing")}
          aria-label={say("huntPage.bearingInDegrees")}
          required
        />
        <Button label="huntPage.add" />
        <StandingPlace />
        <select name="north" aria-label={say("huntPage.fromWhichNorth")}>
          <Options choices={northChoices()} />
        </select>
        <select name="method" aria-label={say("huntPage.kindOfBearing")}>
          <Options choices={methodChoices()} />
        </select>
        {children}
        <Said />
        <Button class="answer" name="still" value="yes" label="doubt.addThere" />
      </div>
    </form>
  );
}
