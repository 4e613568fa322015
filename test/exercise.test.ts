import { expect, test } from "bun:test";
import { join } from "node:path";
import { lacksShared, lacksTool } from "./support/needs.ts";
import { NASA_HEX, NASA_ID } from "./support/reports.ts";
import { safet, scratch, startReceiver } from "./support/safet.ts";
import { countOf, validate } from "./support/xml.ts";

test.skipIf(lacksTool("xmllint") || lacksShared("schemas"))(
  "the whole exercise gives one homer start, one end and 7 of 7 bursts, in the log, the page and the KML",
  async () => {
    const [recording, db] = ["exercise.wav", "log.db"].map((name) => join(scratch(), name));
    const start = new Date(Date.now() - 600_000).toISOString();
    expect((await safet(["simulate", "exercise", "--start", start, "-o", recording])).code).toBe(0);
    const scanned = (await safet(["scan", recording, "--json", "--db", db])).json();
    await using receiver = await startReceiver(["--radio", "none", "--db", db]);
    const get = async (path) => await (await fetch(receiver.url + path)).text();

    expect(JSON.parse(await get("/api/events"))).toEqual(scanned);
    expect(scanned.map(({ hex, state }) => hex ?? state).sort()).toEqual([...Array(7).fill(NASA_HEX), "off", "on"]);
    const [on, off] = scanned.filter(({ type }) => type === "homer");
    expect(Math.abs(off.heardT - on.heardT - 420)).toBeLessThan(1);

    const page = (await get("/")).replace(/<[^>]*>/g, " ");
    for (const text of ["USA", NASA_ID, "38°59.93′N 076°50.47′W"]) expect(page).toContain(text);
    expect(page).toMatch(/\b7\s+bursts|bursts\s+7\b/i);
    // With no radio the homer is unknown now, and its end is history.
    const lastHeard = new Date(Date.parse(off.time) + 1000 * (off.heardT - off.t)).toISOString().slice(11, 19);
    for (const text of ["Homer stopped", `Last heard ${lastHeard} UTC`]) expect(page).toContain(text);

    const kml = await get("/history.kml");
    expect(validate(kml, "ogckml22.xsd")).toBe("- validates");
    expect(["Point", "TimeStamp", "LineString"].map((name) => countOf(kml, name))).toEqual([7, 7, 1]);
    expect(kml.match(/Homer (start|end)/g)).toEqual(["Homer start", "Homer end"]);
  },
  180_000,
);
