import { raw } from "hono/html";
import { language, say } from "../words/say.ts";
import { LinkButton, Notice } from "./parts.tsx";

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
          <button type="submit">{say("pin.goOn")}</button>
          <button type="button" class="plain">
            {say("page.cancel")}
          </button>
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
    <>
      {raw("<!doctype html>")}
      <html lang={language().tag}>
        <head>
          <meta charset="utf-8" />
          <meta name="viewport" content="width=device-width, initial-scale=1" />
          <title>{`${say("pin.label")} · SAFE-T`}</title>
          <link rel="icon" href="/assets/icon.svg" />
          {["theme", "frame", "parts", "controls"].map((name) => (
            <link rel="stylesheet" href={`/assets/${name}.css`} />
          ))}
          <script src="/assets/theme.js" />
        </head>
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
                <button type="submit">{say("pin.goOn")}</button>
                <LinkButton href="/">{say("page.cancel")}</LinkButton>
              </p>
            </form>
          </main>
        </body>
      </html>
    </>
  );
}
