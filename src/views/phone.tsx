import { say } from "../words/say.ts";
import { Hidden, Said } from "./forms.tsx";
import { Page, useFrame } from "./frame/page.tsx";
import { Button, LinkButton, Panel } from "./parts.tsx";
import { CasePlace } from "./place.tsx";

function ThroughTheWarning({ secureUrl }: { secureUrl: string | null }) {
  return (
    <Panel title={say("phone.secureTitle")} id="insecure">
      <p>{say("phone.why")}</p>
      {secureUrl ? (
        <>
          <ul>
            <li>{say("phone.android")}</li>
            <li>{say("phone.iphone")}</li>
          </ul>
          <p class="buttons">
            <LinkButton href={secureUrl} icon="next" label="phone.goOn" />
          </p>
          <p class="help">{say("phone.onlyOnce")}</p>
        </>
      ) : (
        <p>{say("phone.noHttps")}</p>
      )}
    </Panel>
  );
}

/** Only the browser knows whether it counts the page as secure, so its script shows one half or the other. */
export function PhonePage({ secureUrl }: { secureUrl: string | null }) {
  return (
    <Page title={say("menu.phone")} live={{ view: "phone" }} styles={["phone.css"]} scripts={["phone-page.js"]}>
      <ThroughTheWarning secureUrl={secureUrl} />
      <div id="secure" class="stack" hidden>
        <Panel title={say("phone.gpsTitle")}>
          <p>{say("phone.gpsAbout")}</p>
          <p class="buttons">
            <Button type="button" id="use-gps" aria-pressed="false" label="phone.useGps" />
          </p>
          <p id="phone-place" />
        </Panel>
        <form id="lend" class="panel" method="post" action="/phone/lend" data-in-place>
          <h2>{say("phone.lendTitle")}</h2>
          <p>{say("phone.lendAbout")}</p>
          <Hidden phone="" fix="" />
          <p class="buttons">
            <Button id="with-case" label="phone.withCase" />
            <Button id="not-with-case" class="plain" formaction="/phone/stop" hidden label="phone.notWithCase" />
          </p>
          <Said />
          <Button class="answer" name="insists" value="yes" label="phone.takeOver" />
          <p>
            <CasePlace status={useFrame().status} />
          </p>
        </form>
        <p class="buttons">
          <LinkButton href="/" icon="waves" label="page.status" />
          <LinkButton href="/hunt" icon="hunt" label="page.hunt" />
        </p>
      </div>
    </Page>
  );
}
