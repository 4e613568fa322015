import { expect, test } from "bun:test";
import { Inbox, InboxReader } from "../../src/radio/native/inbox.ts";

test("what finds no room is counted, and is told with the delivery that follows it", async () => {
  const inbox = new Inbox(4);
  const put = (value) => inbox.put(Uint8Array.of(value, value, value, value), 4);
  const taken = [];
  for (let value = 0; value < 131; value++) put(value);
  await new InboxReader(inbox.address).read((bytes, ageS, missedBytes) => {
    taken.push([bytes[3], missedBytes]);
    expect(ageS).toBeWithin(0, 60);
    if (bytes[0] !== 127) return;
    put(200);
    inbox.close();
  });
  expect(taken).toEqual([...Array.from({ length: 128 }, (_, value) => [value, 0]), [200, 12]]);
});

test("a resting reader is told nothing until its rest is over, or a quarter of the room is taken", async () => {
  const taken = async (count, wakes) => {
    const inbox = new Inbox(1);
    const reader = new InboxReader(inbox.address);
    const values = [];
    inbox.put(Uint8Array.of(0), 1);
    await reader.read(([value]) => {
      if (values.push(value) > 1) return;
      reader.rest(1e6);
      for (let next = 1; next <= count; next++) {
        if (wakes && next === count) reader.rest(-1);
        inbox.put(Uint8Array.of(next), 1);
      }
      inbox.close();
    });
    return values;
  };
  expect(await taken(3, false)).toEqual([0]);
  expect(await taken(3, true)).toEqual([0, 1, 2, 3]);
  expect(await taken(40, false)).toHaveLength(41);
});
