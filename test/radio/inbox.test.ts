import { expect, test } from "bun:test";
import { Inbox, readInbox } from "../../src/radio/native/inbox.ts";

test("what finds no room is counted, and is told with the delivery that follows it", async () => {
  const inbox = new Inbox(4);
  const put = (value) => inbox.put(Uint8Array.of(value, value, value, value), 4);
  const taken = [];
  for (let value = 0; value < 131; value++) put(value);
  await readInbox(inbox.address, (bytes, ageS, missedBytes) => {
    taken.push([bytes[3], missedBytes]);
    expect(ageS).toBeWithin(0, 60);
    if (bytes[0] !== 127) return;
    put(200);
    inbox.close();
  });
  expect(taken).toEqual([...Array.from({ length: 128 }, (_, value) => [value, 0]), [200, 12]]);
});
