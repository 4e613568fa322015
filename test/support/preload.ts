// So that `toThrow` sees what a user would read. The source never reads a UserError's message.

import { UserError } from "../../src/common/errors.ts";
import { plugIn } from "../../src/plugins.ts";
import { say } from "../../src/words/say.ts";

Object.defineProperty(UserError.prototype, "message", {
  get() {
    return say(this.fault);
  },
});

await plugIn("pages");
