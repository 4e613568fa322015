/** @jsxImportSource hono/jsx */
import { ChoiceField, PinField, Said, TextField } from "../forms.tsx";
import { type Frame, Page } from "../frame/page.tsx";
import { Icon } from "../icon.tsx";
import { megabytes } from "../words.ts";
import { BandLive, type BandRecordingState } from "./band.tsx";
import { ScanLive, type ScanState } from "./scan.tsx";

interface RecordingsProps {
  frame: Frame;
  limitBytes: number;
  scan: ScanState | null;
  recording: BandRecordingState;
}

const CONTENTS: [string, string][] = [
  ["", "Work it out"],
  ["iq", "I/Q"],
  ["fm", "FM audio: 406 MHz or AIS"],
  ["am", "AM audio: a homer"],
];

export function RecordingsPage({ frame, limitBytes, scan, recording }: RecordingsProps) {
  return (
    <Page
      frame={frame}
      title="Recordings"
      live={{ view: "recordings" }}
      styles={["recordings.css"]}
      scripts={["recording-upload.js"]}
    >
      <form id="scan" class="panel" method="post" action="/recordings/scan">
        <h2>Scan a recording</h2>
        <p>
          I/Q or a handheld's audio, up to {megabytes(limitBytes)}. The case goes on listening, and what is in the file
          raises no alarm and is neither logged nor passed on.{" "}
          {frame.onCase ? "Open this page on a phone or a laptop to send one." : "Choose both files of a SigMF pair."}
        </p>
        <div class="buttons not-on-case">
          <PinField frame={frame} />
          <label class="button">
            <Icon name="record" /> Choose a file
            <input id="recording-file" class="unseen" type="file" multiple />
          </label>
        </div>
        <details class="not-on-case">
          <summary>If the file does not say what it holds</summary>
          <div class="fields narrow">
            <ChoiceField name="content" label="Content (--iq, --audio)" choices={CONTENTS} />
            <TextField
              name="format"
              label="Samples (--format)"
              list={["cu8", "cs8", "cs16", "cf32"]}
              help="Such as cu8"
            />
            <TextField name="rate" label="Rate (--rate)" help="Such as 250k" />
            <TextField name="center" label="Centre (--center)" help="Such as 406.025M" />
            <button type="submit">Scan again</button>
          </div>
        </details>
        <Said />
        <progress id="sent" aria-label="Sent" hidden />
        <ScanLive scan={scan} />
      </form>
      <form class="panel" method="post" action="/recordings/band" data-in-place>
        <button type="submit" disabled hidden />
        <h2>Record the next minute</h2>
        <p>The watch goes on as usual, so a shared tuner gives a band only while it is there.</p>
        <PinField frame={frame} id="band-pin" />
        <BandLive bands={frame.status.bands} {...recording} />
        <Said />
      </form>
    </Page>
  );
}
