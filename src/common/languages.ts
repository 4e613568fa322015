/** The compiler asks src/words/languages.ts for a catalogue of each. */
export const LANGUAGE_TAGS = ["en", "fr"] as const;

export type LanguageTag = (typeof LANGUAGE_TAGS)[number];
