// What each step of commissioning shows. guide.js puts them in order.

const CLOCK_TOLERANCE_S = 30;
const SENSOR_NAMES = {
  ghi_w_m2: "Light, flat (W/m²)", poa_w_m2: "Light, on the panel (W/m²)",
  wind_gust_m_s: "Gust (m/s)", wind_mean_m_s: "Mean wind (m/s)", rain: "Rain", snow: "Snow",
  temperature_c: "Temperature (°C)", supply_v: "Supply (V)", estop_open: "Emergency stop pressed",
};

const axisNames = () => tracker.status.axes.map((_, index) => "axis" + (index + 1));
const isUnmeasured = () => axisNames().some((axis) => tracker.settings[axis + ".measured"] === "false");
const orderButton = (label, line, kind) => row(button(label, () => order(line), kind));

function clockFacts() {
  const { status, sun, settings } = tracker;
  const time = status.time && new Date(status.time);
  const agrees = time && Math.abs(time - Date.now()) < 1000 * CLOCK_TOLERANCE_S;
  return [
    pair("Tracker", time ? dateAndTime(time) : "not known"),
    pair("Phone", agrees ? "the same" : dateAndTime(new Date())),
    pair("Site", `${settings["site.latitude"]}, ${settings["site.longitude"]}`),
    sun && pair("Sun", sun.elevation > 0
      ? `${Math.round(sun.elevation)}° up, ${compassPoint(sun.azimuth)}` : "down"),
  ];
}

function clockStep() {
  const setClock = async () => {
    if (await order("time " + new Date().toISOString().replace(/\.\d+/, ""))) {
      tell("The clock is set.");
      inTurn(readSun);
    }
  };
  return [
    paragraph("Check that the sun is where the tracker expects it. If it is not, check the clock "
      + "and the signs of the site's latitude and longitude."),
    row(button("Set the clock from this phone", setClock)),
  ];
}

function sensorFacts() {
  return Object.entries(tracker.sensors)
    .map(([name, value]) => pair(SENSOR_NAMES[name] ?? name.replaceAll("_", " "), value));
}

function sensorStep() {
  return paragraph("None may read “failed”. Shade each light sensor, wet the rain sensor and turn "
    + "the anemometer, and see each reading change. Turn it gently, or it counts as a storm.");
}

function stopFacts() {
  const pressed = tracker.sensors.estop_open;
  return pressed && pair("Emergency stop", pressed === "yes" ? "pressed" : "released");
}

function stopStep() {
  return paragraph(tracker.settings["estop.fitted"] === "true"
    ? "Press the emergency stop, see it change above, and release it. The tracker is then halted, "
      + "so press the board's button before the next step."
    : "No emergency stop is fitted, and Stop on this page works only while Wi-Fi does. Make sure "
      + "that you can reach a switch or a plug that cuts the motors' supply.");
}

function motorStep() {
  if (isCalibrating()) return calibrationCard(calibrationLines);
  const unmeasured = isUnmeasured();
  return [
    calibrationCard(calibrationLines),
    paragraph("Measuring runs each axis over its whole stroke, and asks you for its angle at a few "
      + "stops. You need a calm day and a level app. Keep a hand on the motor supply's switch."),
    row(button("Measure the axes", () => calibrate("calibrate"), unmeasured && "main")),
    !unmeasured && row(button("Only check the wiring", () => calibrate("calibrate wiring"))),
  ];
}

function axisFacts() {
  return tracker.status.axes.map((axis, index) => {
    const angle = axis.angle === null ? "not known" : axis.angle.toFixed(1) + "°";
    return pair(`Axis ${index + 1}`, angle + (axis.moving ? ", moving" : ""));
  }).concat(tracker.status.tilt !== null && pair("The panel's tilt", Math.round(tracker.status.tilt) + "°"));
}

function homeStep() {
  return [
    paragraph("Stand clear. Each axis runs to its home end, and then knows where it is. From then "
      + "on, the tracker stows by itself in wind. If its angles are known, you can skip this."),
    orderButton("Find home", "home"),
  ];
}

function limitStep() {
  const angles = (end) => axisNames().map((axis) => setting(`${axis}.${end}_deg`)).join(" ");
  return [
    paragraph("Watch the cables and the clearances all the way, and press Stop if anything is "
      + "tight; you can narrow a limit in Settings. At each limit, lay the phone flat on the glass. "
      + "If its level app disagrees with the tilt above, go back and measure the axes."),
    orderButton("Go to the lower limits", "goto " + angles("min")),
    orderButton("Go to the upper limits", "goto " + angles("max")),
  ];
}

function stowStep() {
  const tilt = setting("wind.stow_tilt_deg");
  return [
    paragraph(`Press Stow below. The array must end ${tilt ? `at a tilt of ${tilt}°` : "level"}. `
      + "Check that with your level app, since this is its pose in every storm."),
    paragraph("The wind limits above must be those of your structure. Change them in Settings."),
  ];
}

function trackStep() {
  const track = async () => {
    if (await order("auto") && await order("checklist tracking")) location.hash = "now";
  };
  return [
    paragraph("Stand clear. The array now turns to the sun, and looks after itself."),
    row(button("Start tracking", track, "main")),
  ];
}
