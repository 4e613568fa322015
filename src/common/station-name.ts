/** It begins with a letter or a digit, so that no spreadsheet takes it for a formula. */
export const STATION_NAME = /^[\p{L}\p{N}][\p{L}\p{M}\p{N} .,_/'’()&+#-]{0,39}$/u;

/** A name as one level of an MQTT topic, in only the characters that every released version takes there. */
export function topicName(station: string): string {
  return station.replace(/[^\p{L}\p{N}_. -]/gu, "_");
}
