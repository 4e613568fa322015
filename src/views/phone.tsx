import { say } from "../words/say.ts";
import { Said } from "./forms.tsx";
import { type Frame, Page } from "./frame/page.tsx";
import { LinkButton, Panel } from "./parts.tsx";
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
            <LinkButton href={secureUrl} icon="next">
              {say("phone.goOn")}
            </LinkButton>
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
export function PhonePage({ frame, secureUrl }: { frame: Frame; secureUrl: string | null }) {
  return (
    <Page
      frame={frame}
      title={say("menu.phone")}
      live={{ view: "phone" }}
      styles={["phone.css"]}
      scripts={["phone-page.js"]}
    >
      <ThroughTheWarning secureUrl={secureUrl} />
      <div id="secure" class="stack" hidden>
        <Panel title={say("phone.gpsTitle")}>
          <p>{say("phone.gpsAbout")}</p>
          <p class="buttons">
            <button type="button" id="use-gps" aria-pressed="false">
              {say("phone.useGps")}
            </button>
          </p>
          <p id="phone-place" />
        </Panel>
        <form id="lend" class="panel" method="post" action="/phone/lend" data-in-place>
          <h2>{say("phone.lendTitle")}</h2>
          <p>{say("phone.lendAbout")}</p>
          <input type="hidden" name="phone" />
          <input type="hidden" name="fix" />
          <p class="buttons">
            <button type="submit" id="with-case">
              {say("phone.withCase")}
            </button>
            <button type="submit" id="not-with-case" class="plain" formaction="/phone/stop" hidden>
              {say("phone.notWithCase")}
            </button>
          </p>
          <Said />
          <button type="submit" class="answer" name="insists" value="yes">
            {say("phone.takeOver")}
          </button>
          <p>
            <CasePlace status={frame.status} />
          </p>
        </form>
        <p class="buttons">
          <LinkButton href="/" icon="waves">
            {say("page.status")}
          </LinkButton>
          <LinkButton href="/hunt" icon="hunt">
            {say("page.hunt")}
          </LinkButton>
        </p>
      </div>
    </Page>
  );
}
