import { megabytes } from "../../words/format.ts";
import { say } from "../../words/say.ts";
import { ChoiceField, FileButton, Said, TextField } from "../forms.tsx";
import { Page, useFrame } from "../frame/page.tsx";
import { Button } from "../parts.tsx";
import { BandLive, type BandRecordingState } from "./band.tsx";
import { ScanLive, type ScanState } from "./scan.tsx";

interface RecordingsProps {
  limitBytes: number;
  scan: ScanState | null;
  recording: BandRecordingState;
}

export function RecordingsPage({ limitBytes, scan, recording }: RecordingsProps) {
  const contents = {
    "": say("recordings.workItOut"),
    iq: "I/Q",
    fm: say("recordings.fmAudio"),
    am: say("recordings.amAudio"),
  };
  return (
    <Page
      title={say("page.recordings")}
      live={{ view: "recordings" }}
      styles={["recordings.css"]}
      scripts={["recording-upload.js"]}
    >
      <form id="scan" class="panel" method="post" action="/recordings/scan">
        <h2>{say("recordings.scanARecording")}</h2>
        <p>
          {say("recordings.about", { limit: megabytes(limitBytes) })}{" "}
          {useFrame().onCase ? say("recordings.usePhone") : say("recordings.chooseBothFiles")}
        </p>
        <div class="buttons not-on-case">
          <FileButton id="recording-file" icon="record" label="recordings.chooseAFile" />
        </div>
        <details class="not-on-case">
          <summary>{say("recordings.layout")}</summary>
          <div class="fields narrow">
            <ChoiceField name="content" label="recordings.content" choices={Object.entries(contents)} />
            <TextField
              name="format"
              label="recordings.samples"
              list={["cu8", "cs8", "cs16", "cf32"]}
              help="recordings.formatHelp"
            />
            <TextField name="rate" label="recordings.rate" help="recordings.rateHelp" />
            <TextField name="center" label="recordings.centre" help="recordings.centerHelp" />
            <Button label="recordings.scanAgain" />
          </div>
        </details>
        <Said />
        <progress id="sent" aria-label={say("recordings.sent")} hidden />
        <ScanLive format={useFrame().status.positionFormat} scan={scan} />
      </form>
      <form class="panel" method="post" action="/recordings/band" data-in-place>
        <button type="submit" disabled hidden />
        <h2>{say("recordings.recordNextMinute")}</h2>
        <p>{say("recordings.sharedTuner")}</p>
        <BandLive bands={useFrame().status.bands} {...recording} />
        <Said />
      </form>
    </Page>
  );
}
