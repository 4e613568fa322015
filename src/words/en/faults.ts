export default {
  "chain.sentences": "{first} {second}",
  "chain.and": "{first} and {second}",
  "chain.or": "{first} or {second}",
  "radio.starting": "Starting",
  "radio.silent": "The radio does not answer. Plug it in again.",
  "radio.stalled": "The radio has stopped sending samples, and is being restarted. {advice}.",
  "radio.noSamples": "The radio opens but sends no samples, and is being restarted. {advice}.",
  "radio.stallAdvice": `{kind, select,
    rtlsdr {If this goes on, plug the dongle in again, and suspect its cable and the power supply}
    rtl_tcp {Check the network, and restart rtl_tcp if its dongle was unplugged}
    pluto {Check the Pluto's cable and power}
    audio {Check the sound card's plug}
    file {Check the disk that the recording is on}
    drill {The computer may be overloaded}
    other {If this goes on, plug the radio in again, and suspect its cable and the power supply}}`,
  "radio.overloaded":
    "A very strong signal overloads the radio on {bands}. Its gain is lowered until the signal weakens. If this lasts, move the antenna away.",
  "radio.failed": "The radio failed ({cause}). It will be tried again.",
  "radio.badSpec": "{spec} is not a radio. {advice}.",
  "radio.specAddress": "Write {kind}://HOST or {kind}://HOST:PORT",
  "radio.specPort": "Give a port from 1 to 65535",
  "radio.specSoapy": "Write soapy:KEY=VALUE,KEY=VALUE, as in soapy:driver=hackrf",
  "radio.specControl": "Take the control characters out of it",
  "radio.specFile": "Name the recording, as in file:burst_406.025M_250k.cu8",
  "radio.specPipe": 'Standard input is read by "safet scan -"',
  "radio.specForms":
    "Use rtlsdr[:INDEX|:SERIAL], rtl_tcp://HOST:PORT, pluto://HOST, soapy[:ARGS], audio[:DEVICE], file:PATH, drill[:NAME] or none",
  "radio.notRtlTcp": "{place} is not an rtl_tcp server. Check the port, which is usually 1234.",
  "radio.rtlTcp": "rtl_tcp at {place}, {chip} tuner.",
  "radio.rtlTcpSilent":
    "No samples from rtl_tcp at {place} ({cause}). Check that it is running and has no other client.",
  "radio.overrun":
    "The processor cannot keep up, and signals are being missed. Close other programs, or use fewer radios.",
  "radio.noiseless": "The radio's samples hold no noise, so it is deaf. Plug it in again.",
  "radio.unseated": "{band} is not heard: it needs a radio that no other signal uses.",
  "radio.drill": "The drill: generated signals, and no real beacon.",
  "radio.noArecord": `{system, select,
    linux {A sound card needs arecord. Install it: sudo apt install alsa-utils.}
    other {A sound card can be read only on Linux. Record it to a file, and scan that.}}`,
  "radio.soundCardSilent": 'The sound card gives no audio ({cause}). Choose a device from the list of "arecord -L".',
  "radio.arecordEnded": "arecord ended",
  "radio.soundCard": "Sound card {device}: hears only the channel that its receiver is tuned to.",
  "radio.flagsAreScans": "{fault} Those flags are scan's: for run, name it like x_406.025M_250k.cu8.",
  "radio.playing": "Playing {name}.",
  "radio.ended": "The recording {name} has ended. Start again to replay it.",
  "link.cause": `{errno, select,
    ECONNREFUSED {connection refused}
    ECONNRESET {the connection was dropped}
    EPIPE {the connection was dropped}
    ENOTFOUND {no such host}
    EHOSTUNREACH {no route to it}
    ENETUNREACH {no network}
    other {{other}}}`,
  "link.closed": "the connection was closed",
  "link.silent": "no answer",
  "radio.chipOutOfReach": "The {chip} tuner cannot tune {mhz} MHz. Add another radio.",
  "radio.outOfReach": "This radio cannot tune {mhz} MHz. Add another radio.",
  "soapy.missing": `{system, select,
    win32 {SoapySDR cannot be used on Windows. Use a dongle through rtl_tcp, or a Pluto.}
    darwin {SoapySDR 0.8 is missing. Install it with your radio's module, as in: brew install soapyhackrf.}
    other {SoapySDR 0.8 is missing. Install it with your radio's module, as in: sudo apt install soapysdr-module-hackrf.}}`,
  "soapy.failed": "The SoapySDR radio {what}{cause}. Close any program that has it, and replug it.",
  "soapy.absent":
    'SoapySDR finds no radio{args, select, none {} other { with {args}}}. Plug it in, install its soapysdr-module package, and try "SoapySDRUtil --find".',
  "soapy.tooSlow": "The SoapySDR radio offers no rate of {rate} MS/s or more. Use another radio.",
  "soapy.refused": "refused its {what, select, antenna {antenna} frequency {frequency} rate {rate} other {gain}}",
  "soapy.wrongRate": "will not run at {rate} MS/s",
  "soapy.unchecked":
    "Its module hides a failed retune, so it may be on the wrong band. Plug it into a Linux receiver itself.",
  "soapy.unopened": "would not open",
  "soapy.noStream": "would not stream",
  "soapy.radio": "{name}, through SoapySDR {version}.",
  "radio.unplugged": "The radio was unplugged or has failed. Plug it in again.",
  "radio.threadFailed": "The driver's thread failed ({cause}). Please report this.",
  "radio.unopened": "The radio would not open ({cause}).",
  "pluto.stopped": "it stopped streaming",
  "pluto.longAnswer": "its answer is too long",
  "pluto.notIiod": "it does not speak iiod",
  "pluto.outOfReach":
    "The Pluto cannot tune {mhz} MHz: a stock Pluto covers only 325 to 3800 MHz. Add an RTL-SDR dongle, or set the Pluto up as an AD9364 (see docs/manual/radios.md).",
  "pluto.noReceiver": "it has no AD936x receiver",
  "pluto.refusedRate": "it refused the rate",
  "pluto.busy": "another program is using it",
  "pluto.refusedGain": "it refused a gain",
  "pluto.refusedFrequency": "it refused a frequency",
  "pluto.retuned": "Another program has retuned the Pluto. Close that program.",
  "pluto.radio": "ADALM-Pluto at {host}.",
  "pluto.silent": "No samples from a Pluto at {place} ({cause}). Check its cable and its address.",
  "dongle.none": "No RTL-SDR dongle is plugged in. Plug one in, or try another USB port or cable.",
  "dongle.dvbLoaded":
    'The kernel\'s DVB television module dvb_usb_rtl28xxu is loaded and may hold the dongle. Run "sudo rmmod dvb_usb_rtl28xxu", and put "blacklist dvb_usb_rtl28xxu" in /etc/modprobe.d/safet.conf.',
  "dongle.forbidden":
    'No permission to open the dongle. Run "sudo usermod -aG plugdev $USER", log in again and replug it.',
  "dongle.unopened": "The dongle would not open (error {code}). Plug it in again, or try another USB port or cable.",
  "dongle.busy": "The dongle is busy. {advice}",
  "dongle.closeOthers":
    "Close the program that is using it (rtl_tcp, SDR++, another safet), or blacklist the DVB module dvb_usb_rtl28xxu.",
  "dongle.needsV2":
    "This librtlsdr is too old for an RTL-SDR {model}, which would hear nothing. Install librtlsdr 2.0 or later.",
  "dongle.needsMakers":
    "This librtlsdr is too old for an RTL-SDR {model}, which would hear nothing. Install its maker's driver, rtl-sdr-blog.",
  "dongle.present": "{index} (serial {serial, select, none {unknown} other {{serial}}})",
  "dongle.noIndex": "No free dongle has index {index}. Plug it in, or choose from: {present}.",
  "dongle.noSerial": "No free dongle has serial {serial}. Plug it in, or choose from: {present}.",
  "dongle.noDriver": `{system, select,
    win32 {On Windows a dongle is read through rtl_tcp. Give it the WinUSB driver with Zadig, run rtl_tcp.exe, and add --radio rtl_tcp://127.0.0.1.}
    darwin {The RTL-SDR driver (librtlsdr) is missing. Install it: brew install librtlsdr.}
    other {The RTL-SDR driver (librtlsdr) is missing. Install it: sudo apt install rtl-sdr.}}`,
  "dongle.noOrders": "The dongle opens, but its tuner takes no orders. Plug it in again, or try another.",
  "dongle.unnamed": "RTL-SDR dongle",
  "dongle.radio": "{model}{serial, select, none {} other {, serial {serial}}}, {chip} tuner.",
  "dongle.noTuner":
    "The dongle's tuner chip does not answer, so it would hear nothing. Plug it in again, or try another.",
  "receiver.shedding": "The processor cannot keep up, so it is not listening for {signals}.",
  "receiver.spare": `{signal, select,
    cubesat {the CubeSat}
    sarp {the satellite's data stream}
    sgb {second-generation 406 MHz beacons}
    ais {AIS}
    other {{signal}}}`,
  "receiver.threadEnded": "its thread ended",
  "receiver.threadSilent": "it stopped answering",
  "receiver.nothingSaved": "No radio gave any samples of that band.",
  "receiver.restarted": "The receiver was started again.",
  "receiver.driverSilent":
    "The radio's driver does not answer. The receiver will end if this lasts, so that it can start afresh.",
  "receiver.driverHung": "The radio's driver has hung and cannot be freed. The receiver is ending, to start afresh.",
  "receiver.radios": "Radio control",
  "receiver.decoders": "Signal processing",
  "receiver.failed": "{what} failed ({cause}) and is being restarted. Please report this.",
  "receiver.recovered": "{what} is running again.",
  "file.tooLarge": "Cannot read {path}: it is over the limit of {maxBytes} bytes. Check that it is the right file.",
  "xml.dtd": "it has a DTD (<!DOCTYPE), which is refused. It may be a web page: save the XML itself.",
  "xml.none": "it is not XML.",
  "xml.empty": "it is empty.",
  "xml.tooLarge": "it is over the limit of {most} tags.",
  "xml.broken": "its XML is broken or cut short, near line {line}: {cause}.",
  "disk.full": "the disk is full. Free some space",
  "disk.readOnly": "it is read-only or out of reach. Check its disk, folder and owner",
  "disk.locked": "another program has locked it. Close that program",
  "disk.failing": "the disk is full or failing. Free some space, or replace it",
  "disk.notFolder": "part of the path is not a folder. Check the path",
  "log.damaged":
    '{path} is damaged or is no log ({cause}). If it is a log, "safet run --radio none" with it as --db sets it aside and salvages what can be read.',
  "log.unusable": "Cannot {action, select, read {read} other {write}} the log {path}: {cause}.",
  "log.foreign": "{path} is another program's database. It is untouched. Name another log with --db.",
  "log.newer":
    "The log {path} was written by a newer SAFE-T (format {version}; this one reads up to {most}). It is untouched. Upgrade SAFE-T, or name another log with --db.",
  "log.notFile": "Cannot use {path} as the log: it is not a file. Name one with --db.",
  "log.emptyMain": "its main file is empty",
  "log.badJournal": "its write-ahead log is unreadable",
  "log.empty": '{path} is empty. "safet run" and "safet scan --db" make a log of it.',
  "log.absent": 'There is no log at {path}. Name one with --db; "safet run" and "safet scan --db" make one.',
  "log.holding": "{fault} New events are only in memory: download them before switching off.",
  "log.salvaged": "The log was damaged. {salvaged} events were salvaged.",
  "log.shelved": "The damaged file is kept as {name}.",
  "list.full": "A roll call holds up to {most}. Take some off first.",
  "list.twice": "{id} is on the list already.",
  "list.titleTaken": "Another list is kept as “{title}”. Choose another title, or forget that one first.",
  "station.drillRefused": "The drill cannot start while a real signal is being heard or an alarm is unacknowledged.",
  "station.replaying": "Playing a recording: its signals are not on the air now.",
  "log.ofDrill": "{path} is a drill's log, and real signals are never mixed in. Name another with --db.",
  "log.diverted": "{fault} Until then, events go to {path}.",
  "station.realStalled": "The real receiver does not answer.",
  "station.realRadio": "Real radio: {detail}",
  "gps.noReceiver": "No GPS: gpsd has no receiver. Plug it in again, or clear the GPS server in the settings.",
  "gps.silent": "No GPS: gpsd does not answer at {place}. Start it, or correct the setting.",
  "system.lowVoltage": "Low voltage: the radio may drop out. Change the battery or its cable.",
  "system.hot": "Too hot: the processor has slowed down. Shade the case or open it.",
  "system.lowEarlier": "The voltage has been low since power-on. Check the battery and its cable.",
  "system.volatileLog":
    "The log is in memory and will be lost at power-off. Download the history, and check the data partition.",
  "system.noPartition":
    "The log's partition or stick is missing, so this is a new log. Download the history, then check it and restart.",
  "system.writableRoot":
    "The system should be read-only and is not, so switching off may damage it. See the manual's troubleshooting.",
  "kraken.noPosition": "KrakenSDR: its bearings are not used, since neither it nor this case has a position.",
  "kraken.noFix": "KrakenSDR: it had no position.",
  "kraken.noHeading": "KrakenSDR: its bearings are not used until it has a heading. For north, set 360.",
  "kraken.frozen":
    "KrakenSDR: its bearings are not used while it is stopped or slow, since its GPS course is then frozen. For a fixed array, type a heading in whole degrees.",
  "kraken.straight":
    "KrakenSDR: its bearings are not used, since a straight array (ULA) cannot tell one side from the other. Use a circular one.",
  "kraken.flat": "KrakenSDR: its confidence is too low to point anywhere.",
  "kraken.broken": "KrakenSDR: the line is cut short or damaged.",
  "kraken.format": 'KrakenSDR: set its data format to "Kraken App".',
  "kraken.silent": "KrakenSDR: no answer from {place}. Switch it on, or correct the setting.",
  "log.badChecksum": "event {id} fails its checksum",
  "mapFile.noTiles": "The map file {name} holds no tiles.",
  "mapFile.unreadable": "Cannot read the map file {name}: {cause}. It must be a whole PMTiles or MBTiles file.",
  "mapFile.cutShort": "it is cut short",
  "mapFile.brokenOff": "The upload was broken off, perhaps by another. Choose the file again.",
  "mapFile.badName": "A map's name ends in .pmtiles or .mbtiles. Unpack a zip file first.",
  "mapFile.noRoom":
    "That map takes {size}, and there is room for {room}. Remove another and delete it for good, or cut a smaller area.",
} as const;
