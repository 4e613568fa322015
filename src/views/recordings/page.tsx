import { megabytes } from "../../words/format.ts";
import { say } from "../../words/say.ts";
import { ChoiceField, Said, TextField } from "../forms.tsx";
import { type Frame, Page } from "../frame/page.tsx";
import { Icon } from "../icon.tsx";
import { BandLive, type BandRecordingState } from "./band.tsx";
import { ScanLive, type ScanState } from "./scan.tsx";

interface RecordingsProps {
  frame: Frame;
  limitBytes: number;
  scan: ScanState | null;
  recording: BandRecordingState;
}

export function RecordingsPage({ frame, limitBytes, scan, recording }: RecordingsProps) {
  const contents = {
    "": say("recordings.workItOut"),
    iq: "I/Q",
    fm: say("recordings.fmAudio"),
    am: say("recordings.amAudio"),
  };
  return (
    <Page
      frame={frame}
      title={say("page.recordings")}
      live={{ view: "recordings" }}
      styles={["recordings.css"]}
      scripts={["recording-upload.js"]}
    >
      <form id="scan" class="panel" method="post" action="/recordings/scan">
        <h2>{say("recordings.scanARecording")}</h2>
        <p>
          {say("recordings.about", { limit: megabytes(limitBytes) })}{" "}
          {frame.onCase ? say("recordings.usePhone") : say("recordings.chooseBothFiles")}
        </p>
        <div class="buttons not-on-case">
          <label class="button">
            <Icon name="record" /> {say("recordings.chooseAFile")}
            <input id="recording-file" class="unseen" type="file" multiple />
          </label>
        </div>
        <details class="not-on-case">
          <summary>{say("recordings.layout")}</summary>
          <div class="fields narrow">
            <ChoiceField name="content" label={say("recordings.content")} choices={Object.entries(contents)} />
            <TextField
              name="format"
              label={say("recordings.samples")}
              list={["cu8", "cs8", "cs16", "cf32"]}
              help={say("recordings.formatHelp")}
            />
            <TextField name="rate" label={say("recordings.rate")} help={say("recordings.rateHelp")} />
            <TextField name="center" label={say("recordings.centre")} help={say("recordings.centerHelp")} />
            <button type="submit">{say("recordings.scanAgain")}</button>
          </div>
        </details>
        <Said />
        <progress id="sent" aria-label={say("recordings.sent")} hidden />
        <ScanLive scan={scan} />
      </form>
      <form class="panel" method="post" action="/recordings/band" data-in-place>
        <button type="submit" disabled hidden />
        <h2>{say("recordings.recordNextMinute")}</h2>
        <p>{say("recordings.sharedTuner")}</p>
        <BandLive bands={frame.status.bands} {...recording} />
        <Said />
      </form>
    </Page>
  );
}
