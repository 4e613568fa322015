import { dirname, join } from "node:path";
import { MapsPage } from "../../views/maps.tsx";
import { say } from "../../words/say.ts";
import { openNearby } from "../gate.tsx";
import { checkMap, mapTile } from "../maps/map-file.ts";
import { MapFolder } from "../maps/map-folder.ts";
import type { Pages } from "../pages.tsx";
import { pieceOf } from "../piece.ts";
import { type App, formOf, Refusal } from "../request.ts";

export function mapFileRoutes(app: App, pages: Pages): void {
  const { station } = pages;
  const folder = new MapFolder(join(dirname(station.real.logbook.log.path), "maps"), pages.options.appliance);

  async function use(mapPath: string | null): Promise<string> {
    const unsaved = await pages.changeSettings(() => ({ mapPath }));
    station.onChange.tell();
    return unsaved ?? (mapPath ? say("request.mapUse") : say("request.noMapFile"));
  }

  app.get("/maps", openNearby, (visit) =>
    pages.show(visit, <MapsPage maps={folder.list()} inUse={station.settings.current.mapPath} />),
  );

  app.post("/maps", async (visit) => {
    const form = await formOf(visit);
    const isAside = Boolean(form.restore ?? form.erase);
    const map = folder.list().find(({ path }) => path === (form.use ?? form.remove ?? form.restore ?? form.erase));
    if (!map || map.removed !== isAside || (form.remove && map.onStick)) throw new Refusal(404, "request.mapGone");
    const { name, path } = map;
    if (form.use) {
      await checkMap(path);
      return visit.text(await use(path));
    }
    if (form.remove) folder.remove(path);
    else if (form.restore) folder.bringBack(path);
    else folder.erase(path);
    const inUse = station.settings.current.mapPath;
    if (form.remove && path === inUse) await use(null);
    if (form.restore && inUse === null) await use(path);
    station.onChange.tell();
    return visit.text(
      say(form.remove ? "request.mapRemoved" : form.restore ? "undo.mapBack" : "undo.erased", { name }),
    );
  });

  app.put("/maps", async (visit) => {
    const path = await folder.take(await pieceOf(visit));
    return path ? visit.text(await use(path), 201) : visit.body(null, 204);
  });

  app.get("/tiles/:zoom{\\d\\d?}/:x{\\d+}/:y{\\d+}", openNearby, async (visit) => {
    const { zoom, x, y } = visit.req.param();
    const path = station.settings.current.mapPath;
    const tile = path && (await mapTile(path, Number(zoom), Number(x), Number(y)));
    // A map file seldom covers the whole view, and that is no error.
    if (!tile) return visit.body(null, 204);
    return visit.body(tile.body, 200, { "Content-Type": tile.mediaType, "Cache-Control": "max-age=60" });
  });
}
