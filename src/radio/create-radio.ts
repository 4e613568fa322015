import { SoundCard } from "./audio.ts";
import { Drill } from "./drill.ts";
import { Pluto } from "./pluto/pluto.ts";
import type { Radio, RadioContext } from "./radio.ts";
import { Replay } from "./replay.ts";
import { RtlTcp } from "./rtl-tcp.ts";
import type { DongleClaims } from "./rtlsdr/claims.ts";
import { Dongle } from "./rtlsdr/dongle.ts";
import { Soapy } from "./soapy/soapy.ts";
import type { WantedRadio } from "./spec.ts";

export function createRadio(spec: WantedRadio, context: RadioContext, claims: DongleClaims): Radio {
  switch (spec.kind) {
    case "rtlsdr":
      return new Dongle(spec, context, claims);
    case "rtl_tcp":
      return new RtlTcp(spec.address, context);
    case "pluto":
      return new Pluto(spec.address, context);
    case "soapy":
      return new Soapy(spec.args, context);
    case "audio":
      return new SoundCard(spec, context);
    case "file":
      return new Replay(spec.path, context);
    case "drill":
      return new Drill(context);
  }
}
