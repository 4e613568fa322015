export default {
  "origin.flags": "the flags",
  "origin.name": "the name",
  "sigmf.unixTime": "Its {key} is a number, and is taken as Unix time.",
  "sigmf.leftOut": `Its {key} is not {wanted, select,
    text {text}
    number {a number}
    count {a whole number from 0 up}
    other {a time such as 2026-01-31T12:00:00Z}}, and is left out.`,
  "sigmf.notJson": "its SigMF metadata is not valid JSON ({cause}). Correct it",
  "sigmf.noStart": "A capture with no core:sample_start is read as part of the one before.",
  "sigmf.noDatatype": "its SigMF metadata has no core:datatype. It needs one such as cu8, ci16_le or cf32_le",
  "sigmf.badDatatype": "its SigMF metadata has core:datatype {datatype}. It needs one such as cu8, ci16_le or cf32_le",
  "sigmf.manyStreams": "it interleaves {streams} channels (core:num_channels). Save the one to scan by itself",
  "sigmf.firstStream": "Only the first of its {streams} channels (core:num_channels) is read.",
  "origin.sigmf": "the SigMF metadata",
  "sigmf.cutShort": "Its samples end before its last capture: the file is cut short.",
  "sigmf.unreadCaptures":
    "Not read: {count, plural, one {# capture} other {# captures}} at an impossible rate, or beyond the first {most} tunings.",
  "sigmf.piped": "a SigMF archive cannot come through a pipe. Scan it as a file",
  "sigmf.noPair": "it is an archive with no SigMF pair in it. Unpack it and scan what it holds",
  "sigmf.tooLarge": "its SigMF metadata is over the limit of {most} bytes. Remove its annotations",
  "sigmf.firstRecording": "Only the first of its {count} recordings is read. Unpack it for the rest.",
  "recording.began": `It began at {time} (from {origin}{assumedZone, select,
    local {; it names no time zone, so this computer's is assumed, and --start corrects that}
    UTC {; it names no time zone, so UTC is assumed, and --start corrects that}
    other {}}).`,
  "recording.datedNow": "It does not say when it began, so it is dated from now: {time}. --start sets the time.",
  "recording.datedByFile":
    "It does not say when it began, so it is dated from the file's own time, less its length: {time}. --start sets the time.",
  "recording.standardInput": "standard input",
  "recording.unreadable": "Cannot read {name}: {fault}.",
  "recording.noSamples": "it holds no samples. Check that the recorder wrote some",
  "recording.spareBytes": "It ends within a sample, leaving {count, plural, one {# byte} other {# bytes}} unread.",
  "flags.sdriqDamaged": "its SDRangel header is cut off or damaged. Give --format, --rate and --center",
  "origin.sdriq": "the SDRangel header",
  "flags.sdriqChecksum": "Its header fails its checksum. If these figures are wrong, give --rate and --center.",
  "recording.longHeader": "its header is over {mebibytes} MiB, the limit for a pipe. Scan it as a file",
  "ffmpeg.kind": `{kind, select,
    mp4 {M4A or MP4}
    frames {MP3 or AAC}
    audio {audio in a form other than WAV}
    wav {a compressed WAV}
    other {{kind}}}`,
  "ffmpeg.missing":
    "it is {kind}, which takes ffmpeg to read. Install that (sudo apt install ffmpeg), or convert the file to WAV",
  "ffmpeg.noSound": "it has no sound track",
  "ffmpeg.noReason": "no reason given",
  "ffmpeg.failed":
    "it seems to be {kind}, but ffmpeg cannot read it ({cause}). {piped, select, true {Scan it as a file} other {Copy or export it again}}",
  "ffmpeg.notPlain": "ffmpeg did not give plain samples. Convert it to WAV",
  "origin.ffmpeg": "ffmpeg, which decodes its {codec}",
  "ffmpeg.firstTrack": "Only the first of its {count} sound tracks is read.",
  "ffmpeg.endedEarly": "it ended early",
  "ffmpeg.partly": "Part of it could not be decoded (ffmpeg: {complaint}), and is not read.",
  "ffmpeg.short": "Only {readS, number, ::.0 group-off} s of its {stated, number, ::.0 group-off} s could be read.",
  "wav.wrongLength": "The length in its header is not the file's, so it is read to its end.",
  "wav.damagedHeader": "A damaged part of its header is passed over.",
  "wav.manyChunks": "it has no samples in its first {most} WAV chunks. Check that it is the right file",
  "wav.unknownChunk":
    'Its chunk "{id}", of {bytes, plural, one {# byte} other {# bytes}}, is of an unknown kind and is not read.',
  "wav.restUnread":
    "The rest of it{bytes, plural, =0 {} one {, # byte,} other {, # bytes,}} {cause, select, format {is in another format} other {is damaged}} and is not read.",
  "wav.noFormat": "its WAV header has no whole fmt chunk. Copy or export the recording again",
  "wav.channels": "it claims {channels} channels. Export it with 1 to {most}",
  "wav.unusual": "its samples are unusual (WAV format {tag}, {bits} bits). Export it as 16-bit PCM",
  "wav.sequel": "It goes on in {name}, which is not read: scan that too.",
  "wav.cutOff": "its WAV header is cut off or damaged before any samples. Copy or export it again",
  "origin.wav": "the WAV header",
  "recording.badSidecarLine": "{key} on line {line} of {name} is not a number, and is left out.",
  "origin.bareAudio": "the default for bare audio",
  "flags.noFormat": "its sample format is unknown. Give --format (cu8, cs8, cs16 or cf32)",
  "flags.noFormatOrRate":
    "its sample format and rate are unknown. Give --format (cu8, cs8, cs16 or cf32) and --rate (such as 250k)",
  "flags.noRate": "its sample rate is unknown. Give --rate, such as --rate 250k",
  "flags.badRate":
    "a sample rate of {value} (from {origin}) is outside {least} to {most}. Give the true one with --rate",
  "flags.notTwoChannels":
    "I/Q takes two channels and it has {channels}. Leave out --iq and --format to read it as audio",
  "flags.notAudio": "it is I/Q, not a receiver's audio. Leave out --audio",
  "recording.fastAudio": "audio at {rate} is above the limit of {most}. Resample it",
  "recording.iq": "c{type} I/Q",
  "recording.audio": "{channels}-channel {type} audio",
  "recording.center": "centre {frequency}",
  "recording.from": "{value} (from {origin})",
  "recording.looksIq":
    "Its two channels look like I and Q. If they are a receiver's audio, give --audio fm or --audio am.",
  "recording.noCenter":
    "Its centre frequency is unknown, so its whole width is searched for every signal. --center gives it.",
  "recording.looksAudio": "Its two channels look like a receiver's audio. If they are I and Q, give --iq.",
  "recording.channelsDiffer": "Its channels differ, so each is searched.",
  "recording.bothModes": "It is tried as both FM and AM audio; --audio fm or --audio am picks one.",
  "recording.laterRates": "Later captures are read at their own rate: {rates}.",
  "recording.reading": "Reading {name} as {findings}.",
  "flags.notNumbers":
    "{percent} % of its samples are not numbers (NaN or infinite). Check --format, or record it again",
  "recording.someNotNumbers":
    "{name} has samples that are not numbers (NaN or infinite) by {startS, number, ::.0 group-off} s. They are read as silence; check --format and the recorder.",
  "origin.look": "the look of its samples",
  "recording.sidecarFaulty": "{name} is left out: {fault}.",
  "recording.sidecarUnread": "{name} is left out: {fault}",
  "flags.misnamed": "Its name says {claimed} values, but they are plainly {type}. If not, give --format.",
  "origin.lookAnd": "its samples and {origin}",
  "recording.empty": "it is empty. Check that the recorder wrote something",
  "origin.rtlTcp": "rtl_tcp's header",
  "recording.packed": "it is compressed. Unpack it first",
  "flags.noWavHeader": "it has no WAV header. For bare samples give --format and --rate",
  "flags.noSigmfMeta": "its .sigmf-meta file is missing. Put it beside this one, or give --format and --rate",
  "sigmf.noData": "its .sigmf-data file is missing. Keep the pair together",
  "recording.noBand": "No watched band lies in it, so its whole width is searched.",
} as const;
