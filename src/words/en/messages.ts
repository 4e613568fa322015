export default {
  "message.corrected": "Corrected {count, plural, one {bit} other {bits}} {bits}: the message is {hex}.",
  "message.fullReach":
    "That is the most that can be corrected, and a mistyped digit can look the same. Check the digits.",
  "message.tail": `{tail, select,
    absent {This long message ends at bit 112}
    filler {Bits 113-144 are filler}
    other {The second field failed its BCH check}}, so only the identity and any coarse position are used.`,
  "message.withheld": "Bits 107-112 were not heard clearly, and are left out.",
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

  "hex.stray": `Digit {place} is {kind, select,
    letter {the letter {character}} sign {"{character}"} other {{codePoint}}}, which is not hex. {advice}`,
  "hex.lookalike": "It may be the digit {lookalike}.",
  "hex.onlyDigits": "Use only 0-9 and A-F.",
  "hex.rounded": "A spreadsheet has rounded it as a number. Type it again, in a column of text.",
  "hex.twoIds": "These groups could be two IDs or one damaged message. Put quotes around each.",
  "hex.otherNumber": `This is more likely {other, select,
    date {a date}
    imei {an IMEI or a phone number}
    other {a phone number, a serial number or a date}} than a beacon. If it is one, put "Hex ID:" before it.`,
  "hex.chanceJoint":
    "{part} has {count} digits, and an ID has 15. If what is beside it belongs to it, leave the gap out.",
  "hex.noMessage": "There is no message here. Give its hex digits, or a beacon's ID.",
  "hex.several": "There is more than one message here. Give only one.",
  "hex.badSentence":
    "This AIS sentence fails its checksum, lacks its other parts, or holds no possible message. Copy it whole.",

  "typed.ship": "Ship",
  "typed.noPosition": "none",

  "centerAlert.cancelled": "The centre reports that the alert was cancelled.",
  "centerAlert.doubted": "The centre doubts part of this alert. Read its own words.",
  "centerAlert.furtherOut": "The centre says that a position may be further out than its stated error.",
  "centerAlert.conflict": "The centre reports positions that disagree.",
  "centerAlert.unusable": "This rescue centre's alert cannot be used. {cause}",
  "centerAlert.noId": "It names no hex ID. Paste it whole.",
  "centerAlert.twoIds": "It names two beacons, {first} and {other}. Check which is meant.",
  "centerAlert.unread":
    "{count, plural, one {# position} other {# positions}} of the alert could not be read: {unread}.",
  "centerAlert.title": "Alert",
  "centerAlert.detected": "Detected",
  "centerAlert.position": "Centre's {kind, select, reference {reference} other {{kind}}}",
  "centerAlert.error": "±{miles, number, ::.# group-off} NM",
  "centerAlert.positions": "Positions",
  "centerAlert.noPositions": "none in this alert",
} as const;
