import { sendWhenChosen } from "./forms.js";

sendWhenChosen(document.getElementById("backup-file"), "/backup");
