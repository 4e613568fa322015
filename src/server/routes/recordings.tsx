import { existsSync } from "node:fs";
import { freemem } from "node:os";
import { dirname, join, resolve } from "node:path";
import { coded } from "../../common/coded.ts";
import { UserError } from "../../common/errors.ts";
import { DEFAULT_SIGNALS } from "../../signals/list.ts";
import { BandLive } from "../../views/recordings/band.tsx";
import { RecordingsPage } from "../../views/recordings/page.tsx";
import { ScanLive } from "../../views/recordings/scan.tsx";
import { openNearby } from "../gate.tsx";
import type { Pages } from "../pages.tsx";
import { pieceOf } from "../piece.ts";
import { BandRecording } from "../recordings/band-recording.ts";
import { Upload } from "../recordings/upload.ts";
import { UploadScan } from "../recordings/upload-scan.ts";
import { type App, attachment, formOf, type PageRequest, Refusal } from "../request.ts";
import { roomBytes, SPARED_MEMORY_BYTES } from "../room.ts";

/** The scan itself judges what was typed, and says what is wrong with it. */
function scanFlags({ station: { settings }, options }: Pages, form: Record<string, string>): string[] {
  const typed = (key: string): string => form[key]?.replace(/\p{Cc}/gu, "").trim() ?? "";
  const content = typed("content");
  return [
    `--signals=${[...new Set([...DEFAULT_SIGNALS, ...settings.current.signals])].join()}`,
    ...(existsSync(options.settingsPath) ? [`--config=${resolve(options.settingsPath)}`] : []),
    ...["format", "rate", "center"].flatMap((key) => (typed(key) ? `--${key}=${typed(key)}` : [])),
    ...(content ? [content === "iq" ? "--iq" : `--audio=${content}`] : []),
  ];
}

export function recordingRoutes(app: App, pages: Pages): void {
  const { station } = pages;
  // Beside the log, since the service's /tmp is in memory and it may write nowhere else.
  const folder = dirname(station.real.logbook.log.path);
  const room = (): number => roomBytes(folder, pages.options.appliance);
  const upload = new Upload(join(folder, ".safet-upload"), room);
  const recording = new BandRecording(pages, room);
  let scan: UploadScan | null = null;

  function refuseSecondScan(): void {
    if (scan && !scan.state.outcome) throw new Refusal(409, "request.scanning");
  }

  function action(path: string, perform: (form: Record<string, string>) => void): void {
    app.post(path, async (visit: PageRequest) => {
      perform(await formOf(visit));
      pages.screens.redrawNow();
      return visit.redirect("/recordings", 303);
    });
  }

  app.get("/recordings", openNearby, (visit) =>
    pages.show(
      visit,
      <RecordingsPage limitBytes={upload.limitBytes} scan={scan?.state ?? null} recording={recording.state} />,
    ),
  );

  pages.addLiveView("recordings", ({ bands, positionFormat }) => (
    <>
      <ScanLive scan={scan?.state ?? null} format={positionFormat} />
      <BandLive bands={bands} {...recording.state} />
    </>
  ));

  app.put("/recordings/upload", async (visit) => {
    const piece = await pieceOf(visit);
    refuseSecondScan();
    // The last recording's findings must not pass for this one's.
    scan = null;
    await upload.take(piece, visit.env.peer);
    return visit.body(null, 204);
  });

  action("/recordings/scan", (form) => {
    refuseSecondScan();
    if (freemem() < SPARED_MEMORY_BYTES) throw new Refusal(503, "request.noMemory");
    scan = new UploadScan(upload.folder, upload.claim(Number(form.upload)), scanFlags(pages, form));
    void scan.ended.then(() => upload.removeLater());
  });

  action("/recordings/scan/stop", () => scan?.stop(coded("request.scanWasStopped")));

  action("/recordings/band", (form) => {
    const band = station.status().bands.find(({ name, listening }) => listening && name === form.band);
    if (!band) throw new UserError("request.noRadioListening");
    recording.start(band);
  });

  action("/recordings/band/stop", () => recording.stop());

  app.get("/recordings/band/:name", openNearby, (visit) => {
    const kept = recording.kept().find(({ name }) => name === visit.req.param("name"));
    if (!kept) throw new Refusal(404, "request.recordingNotHere");
    return new Response(Bun.file(kept.path), { headers: attachment(kept.name, "application/x-tar") });
  });
}
