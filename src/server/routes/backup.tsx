import { Readable } from "node:stream";
import { backupOf } from "../../station/backup/write.ts";
import { BackupPage, type Restorable, RestorePage } from "../../views/backup.tsx";
import { say } from "../../words/say.ts";
import { Backups } from "../backups.ts";
import { openNearby } from "../gate.tsx";
import type { Pages } from "../pages.tsx";
import { pieceOf } from "../piece.ts";
import { type App, attachment, formOf, Refusal } from "../request.ts";

export function backupRoutes(app: App, pages: Pages): void {
  const backups = new Backups(pages);

  function listed(path: string | undefined): Restorable {
    const found = backups.list().find((each) => each.path === path);
    if (!found) throw new Refusal(404, "backup.gone");
    return found;
  }

  app.get("/backup", openNearby, (visit) => pages.show(visit, <BackupPage state={backups} found={backups.list()} />));

  app.get("/backup.zip", (visit) =>
    pages.downloads.answer(visit, attachment(`${backups.stem()}.zip`, "application/zip"), (held) => {
      const backup = backupOf(backups.options(Boolean(visit.req.query("maps")))).on("close", () => held.dispose());
      return Readable.toWeb(backup) as unknown as ReadableStream;
    }),
  );

  app.post("/backup/stick", async (visit) => {
    backups.saveToStick(Boolean((await formOf(visit)).maps));
    return visit.redirect("/backup", 303);
  });

  app.put("/backup", async (visit) =>
    (await backups.take(await pieceOf(visit))) ? visit.text(say("backup.sent"), 201) : visit.body(null, 204),
  );

  app.get("/backup/restore", openNearby, (visit) =>
    pages.show(visit, <RestorePage from={listed(visit.req.query("from"))} />),
  );

  app.post("/backup/restore", async (visit) => {
    backups.restore(listed((await formOf(visit)).from));
    return visit.redirect("/backup", 303);
  });
}
