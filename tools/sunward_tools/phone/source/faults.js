// What each fault means, and what to check. docs/faults.md has the details.

const WIRE = "Check the sensor and its wire.";
const SEE_LOG = "The log gives the cause.";
const SET_CLOCK = "Replace the clock's cell, and then set the clock under Set up.";
const FAULTS = {
  "stall": ["The motor has stalled", "Look for ice or an obstacle."],
  "over-current": ["The motor draws too much", "Look for ice or an obstacle, and check the bearings."],
  "too-slow": ["The motor is slow", "Check the load and the battery."],
  "encoder-dead": ["No pulses come", "Check the encoder's wires and supply, and the motor's fuse."],
  "encoder-noise": ["Too many pulses come", "Shield the encoder's cable, and keep it away from the motor's."],
  "motor-reversed": ["The motor turns the wrong way", "Check the wiring under Set up."],
  "runaway": ["It moved with no power", "Look for a welded relay or a shorted bridge."],
  "switch-stuck": ["A switch is stuck", "Check the home switch and its wire."],
  "far-switch": ["The far switch stopped it", "Check the switch and its wire, and that it lies outside the limits."],
  "no-current": ["The motor takes no current", "Check the motor's fuse, wires and relays."],
  "no-home": ["It found no home", "Check the home switch, and look for loose ice."],
  "brownout": ["The motor resets the board", "Check the battery, the wires and the bridge's capacitor."],
  "current-sensor": ["The current sensor has failed", WIRE],
  "anemometer-dead": ["The anemometer has failed", "Check its cable, and look for ice on the cups."],
  "pyranometer-dead": ["The flat light sensor has failed", "Check its wire, and look for snow on it."],
  "panel-pyranometer-dead": ["The panel's light sensor has failed", "Check its wire, and look for snow on it."],
  "photo-dead": ["The sensor head has failed", WIRE],
  "photo-disagrees": ["The sensor head contradicts the sun", "Check its mounting, and the clock."],
  "rain-sensor": ["The rain sensor has failed", "Clean it, and check its wire."],
  "snow-sensor": ["The snow sensor has failed", "Clean it, and check its wire."],
  "temperature-sensor": ["The thermometer has failed", WIRE],
  "supply-sensor": ["The supply cannot be measured", "Check the divider and the fuse."],
  "clock-lost": ["The time is lost", SET_CLOCK],
  "clock-backwards": ["The clock went backwards", SET_CLOCK],
  "clock-jump": ["The clock jumped", "Replace the clock chip if this happens again."],
  "clock-chip": ["The clock chip does not answer", "Check its wires and its cell."],
  "gps-silent": ["The GPS has no fix", "Check its antenna, and clock.gps_baud."],
  "site-mismatch": ["The GPS is far from the site", "Check the signs of site.latitude and site.longitude."],
  "storage-damaged": ["Something stored was damaged", "Check your settings, and then clear the fault."],
  "storage-failed": ["The flash cannot be written", "Remove other files from the board."],
  "stopped": ["The motors are off, with no protection", "Flash the board again."],
  "strategy-error": ["The strategy has failed", "It follows the sun meanwhile. " + SEE_LOG],
  "planner-error": ["The day's route could not be planned", "It follows the sun meanwhile. " + SEE_LOG],
  "safe-mode": ["The firmware has crashed three times", SEE_LOG],
  "button-stuck": ["A button is stuck", "Dry or replace it."],
  "master-silent": ["The Modbus master is silent", "Check the bus and the master."],
  "mqtt-refused": ["The broker refuses a topic", "Let this login read it, and restart the board."],
  "wifi-offline": ["Wi-Fi is down", "Check the network's name and password under Set up."],
  "mqtt-offline": ["The broker cannot be reached", SEE_LOG],
  "ntp-offline": ["The time server cannot be reached", SEE_LOG],
  "modbus_tcp-offline": ["Modbus cannot be served over Wi-Fi", SEE_LOG],
  "update-offline": ["Updates cannot be taken", SEE_LOG],
  "web-offline": ["The board's own network cannot open", SEE_LOG],
};

function faultCard(name) {
  const [, axis, kind] = name.match(/^(?:axis(\d)-)?(.*)$/);
  const [title, advice] = FAULTS[kind] ?? ["A part has a fault", SEE_LOG];
  return html("div", { class: "card fault" },
    html("h3", {}, axis ? `Axis ${axis}: ${title}` : title),
    paragraph(advice),
    paragraph(`The manual calls this ${name}.`, "hint"));
}

function faultCards(names) {
  const clear = () => order("clear", "Cleared. A fault that still holds will come back.");
  return names.length ? [...names.map(faultCard), button("Clear faults and try again", clear)] : [];
}
