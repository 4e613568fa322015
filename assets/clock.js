// Puts the case's time right. What is sent is worked out at each try, since the PIN may be asked for in between.
import { onSubmit } from "./dom.js";
import { send } from "./forms.js";

const device = document.getElementById("device-time");

function correctBy(form, fieldsAfter) {
  onSubmit(form, async () => {
    const pressedMs = performance.now();
    const request = {
      method: "POST",
      get body() {
        return new URLSearchParams(fieldsAfter(Math.round(performance.now() - pressedMs), form.elements));
      },
    };
    // A typed time is wrong a moment later, and must not be sent again.
    if (await send(form, form.getAttribute("action"), request)) form.reset();
  });
}

correctBy(device, () => ({ utcMs: Date.now() }));
correctBy(document.getElementById("typed-time"), (waitedMs, { time }) => ({ time: time.value, waitedMs }));

function showDeviceTime() {
  device.hidden = false;
  document.getElementById("device-now").textContent = `${new Date().toISOString().slice(0, 19).replace("T", " ")} UTC`;
}

if (device) {
  showDeviceTime();
  document.body.addEventListener("redrawn", showDeviceTime);
}
