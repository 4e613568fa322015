import { say } from "../words/say.ts";
import { Document } from "./frame/document.tsx";
import { Button, LinkButton, Notice } from "./parts.tsx";

function PinField() {
  return (
    <div class="field">
      <label for="given-pin">{say("pin.label")}</label>
      <input id="given-pin" name="pin" inputmode="numeric" autocomplete="off" required autofocus />
    </div>
  );
}

/** assets/pin.js opens it. */
export function PinDialog() {
  return (
    <dialog id="pin-dialog" aria-label={say("pin.label")}>
      <form class="panel">
        <p>{say("request.needsPin")}</p>
        <PinField />
        <p class="said wrong" role="alert" />
        <p class="buttons">
          <Button label="pin.goOn" />
          <Button type="button" class="plain" label="page.cancel" />
        </p>
      </form>
    </dialog>
  );
}

export interface PinPageProps {
  message: string;
  action: string;
  /** Posted again with the PIN. */
  carried: [name: string, value: string][];
  /** What a page may not or cannot carry, and so asks for again. */
  again: { name: string; label: string; type: "password" | "file" }[];
}

/** For a page that is opened without the PIN, or a form that no script posted. It shows nothing of the station. */
export function PinPage({ message, action, carried, again }: PinPageProps) {
  return (
    <Document title={say("pin.label")}>
      <body>
        <main>
          <h1>SAFE-T</h1>
          <Notice>{message}</Notice>
          <form class="panel" method="post" action={action} enctype="multipart/form-data">
            {carried.map(([name, value]) => (
              <textarea name={name} hidden>{`\n${value}`}</textarea>
            ))}
            <PinField />
            {again.map(({ name, label, type }) => (
              <label class="field">
                {say("pin.again", { label })} <input name={name} type={type} required />
              </label>
            ))}
            <p class="buttons">
              <Button label="pin.goOn" />
              <LinkButton href="/" label="page.cancel" />
            </p>
          </form>
        </main>
      </body>
    </Document>
  );
}
