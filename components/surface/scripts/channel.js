// Sends commands one batch at a time, so that quick presses are neither lost nor reordered.

const REPEAT_AFTER_MS = 4000;
const channel = { name: Math.random().toString(36), count: 0, calls: [], stop: false, inFlight: null };

function send(call, { stop = false } = {}) {
  if (stop) Object.assign(channel, { calls: [], stop });
  if (call) channel.calls.push(call);
  flush();
}

function flush() {
  if (channel.inFlight) return;
  channel.inFlight = { id: [channel.name, ++channel.count], calls: channel.calls, stop: channel.stop };
  Object.assign(channel, { calls: [], stop: false });
  transmit();
}

function transmit() {
  root.ariaBusy = "true";
  clearTimeout(channel.timer);
  // A large formula gets a second for each megabyte: repeating it sooner would only slow it.
  channel.timer = setTimeout(transmit, REPEAT_AFTER_MS + String(channel.inFlight.calls).length / 1000);
  window.pocdclLatest.setTriggerValue("batch", channel.inFlight);
}

// Returns whether the server has now seen everything that was sent.
function acknowledge(id) {
  if (String(id) === String(channel.inFlight?.id)) abandonBatch();
  if (channel.calls.length || channel.stop) flush();
  return !channel.inFlight;
}

function abandonBatch() {
  clearTimeout(channel.timer);
  channel.inFlight = null;
}
