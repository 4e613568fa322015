// The server writes this module, in the page's language.
import type { en } from "../words/en.ts";

declare const phrases: Record<keyof typeof en, string>;
export default phrases;
