import { expect, test } from "bun:test";
import fc from "fast-check";
import { BlockQueue } from "../../src/radio/block-queue.ts";

test("gives back in order exactly what it accepted, however it wraps", () => {
  const steps = fc.array(fc.option(fc.uint8Array({ maxLength: 150, size: "max" }), { freq: 2 }), { minLength: 60 });
  const property = fc.property(steps, (puts) => {
    const memory = BlockQueue.allocate(512);
    const [writer, reader] = [new BlockQueue(memory), new BlockQueue(memory)];
    const waiting = [];
    for (const [index, bytes] of puts.entries()) {
      if (bytes === null) {
        const expected = waiting.length > 0;
        expect(reader.takeBlock((got) => expect([[...got.bytes], got.startS]).toEqual(waiting.shift()))).toBe(expected);
      } else if (writer.putBlock({ kind: "iq", format: "cu8", bytes, startS: index }))
        waiting.push([[...bytes], index]);
      else expect(waiting).not.toBeEmpty();
    }
  });
  fc.assert(property, { seed: 1, numRuns: 100 });
});
