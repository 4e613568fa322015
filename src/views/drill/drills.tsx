import type { ScenarioName } from "../../signals/simulator/scenarios.ts";
import { say } from "../../words/say.ts";
import { OfSearch, Outcome } from "../forms.tsx";
import { Page, useFrame } from "../frame/page.tsx";
import { Button, LinkButton } from "../parts.tsx";

/** A post there starts it. */
export const drillPath = (name: ScenarioName): string => (name === "trial" ? "/drill" : `/drill/${name}`);

interface DrillsProps {
  names: ScenarioName[];
  refused?: string;
  /** A hunt is on, or has left a debrief. */
  hasClass: boolean;
}

export function DrillsPage({ names, refused, hasClass }: DrillsProps) {
  const { status } = useFrame();
  return (
    <Page title={say("confirm.drill.question")} styles={["drill.css"]}>
      <Outcome refused={refused} />
      <p>{status.drill ? say("class.replaces") : say("confirm.drill.consequence")}</p>
      <div class="drills columns">
        {names.map((name) => (
          <form class="panel" method="post" action={drillPath(name)}>
            <OfSearch status={status} />
            <h2>{say(`scenario.${name}`)}</h2>
            <p>{say(`scenario.${name}.about`)}</p>
            <Button label="confirm.drill.button" />
          </form>
        ))}
      </div>
      <p>{say("class.howToHunt")}</p>
      <div class="buttons">
        {hasClass && <LinkButton href="/drill/class" label="menu.drillClass" />}
        <LinkButton href="/" label="page.cancel" />
      </div>
    </Page>
  );
}
