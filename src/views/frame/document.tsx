import { raw } from "hono/html";
import type { Child, PropsWithChildren } from "hono/jsx";
import { language } from "../../words/say.ts";

const STYLES = ["theme.css", "frame.css", "banners.css", "parts.css", "controls.css"];

/** `styles` are names in /assets, `head` is the rest of the head, and the children are the body. */
export function Document(props: PropsWithChildren<{ title: string; styles?: string[]; head?: Child }>) {
  return (
    <>
      {raw("<!doctype html>")}
      <html lang={language().tag}>
        <head>
          <meta charset="utf-8" />
          <meta name="viewport" content="width=device-width, initial-scale=1" />
          <meta name="format-detection" content="telephone=no" />
          <title>{`${props.title} · SAFE-T`}</title>
          <link rel="icon" href="/assets/icon.svg" />
          {[...STYLES, ...(props.styles ?? [])].map((name) => (
            <link rel="stylesheet" href={`/assets/${name}`} />
          ))}
          <link rel="stylesheet" href="/assets/print.css" media="print" />
          <script src="/assets/theme.js" />
          <script src="/assets/reload.js" />
          {props.head}
        </head>
        {props.children}
      </html>
    </>
  );
}
