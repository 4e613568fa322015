export default {
  "alarm.carrier": "Carrier, no sweep",
  "alarm.also.carrier": "carrier with no sweep",
  "carrier.dismiss": "Dismiss",
  "carrier.plural": "Carriers",
  "carrier.title": "{state, select, on {Carrier, no sweep} other {Carrier stopped}}",
  "carrier.hint": "A failing beacon or a stuck microphone can cause it",
  "carrier.counted": "{count, plural, one {# carrier} other {# carriers}} with no sweep",
} as const;
