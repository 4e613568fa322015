import type { LanguageTag } from "../common/languages.ts";
import type { Settings } from "../settings/settings.ts";
import { FRENCH } from "./fr.ts";
import { ENGLISH, type Language } from "./say.ts";

export const LANGUAGES: Record<LanguageTag, Language> = { en: ENGLISH, fr: FRENCH };

/** Null for `auto`. */
export const languageOfCase = ({ language }: Settings): Language | null =>
  language === "auto" ? null : LANGUAGES[language];
