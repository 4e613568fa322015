export default {
  "message.corrected": "Corrected {count, plural, one {bit} other {bits}} {bits}: the message is {hex}.",
  "message.fullReach":
    "That is the most that can be corrected, and a mistyped digit can look the same. Check the digits.",
  "message.tail": `{tail, select,
    absent {This long message ends at bit 112}
    filler {Bits 113-144 are filler}
    other {The second field failed its BCH check}}, so only the identity and any coarse position are used.`,
  "message.paddedRight": "The two pad bits were on the right. In the usual form the message is {hex}.",
  "message.positionInId": "Position bits were left in this ID. With their defaults it is {hexId}.",
  "message.noParity": "Without its parity this message cannot be checked for mistakes.",
  "message.fault": "Not as the standard has it: {field} ({bits}): {meaning}.",

  "hex.notHex": "A message has only the digits 0-9 and A-F. Check it.",
  "hex.length":
    "{count, plural, one {There is {count} digit} other {There are {count} digits}}, but an ID has 15 or 23, and a message 22, 28, 30, 36, 51 or 63. Look for a missing or extra digit.",
  "hex.failedBch1": "The message failed its BCH check: more than 3 of bits 25-106 are wrong. Check the digits.",
  "hex.failedBch": "The message failed its BCH check: more than 6 bits are wrong. Check the digits.",
  "hex.allZeros": "The message is all zeros, which no beacon sends. Check its source.",
  "hex.notLongId":
    "These 23 digits lack the fixed bits of a second-generation ID. Check the first four, and the count: a short message has 22.",
  "hex.padUnclear":
    "The two pad bits of this message may be on the left or on the right, which would give different beacons. Check the digits, or give the beacon's ID.",
} as const;
