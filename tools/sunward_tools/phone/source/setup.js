// Commissioning, a step at a time. Each step gives its title, the facts that it shows, and its parts.

const CLOCK_TOLERANCE_S = 30;
const SENSOR_NAMES = {
  ghi_w_m2: "Light, flat (W/m²)", poa_w_m2: "Light, on the panel (W/m²)",
  wind_gust_m_s: "Gust (m/s)", wind_mean_m_s: "Mean wind (m/s)", rain: "Rain", snow: "Snow",
  temperature_c: "Temperature (°C)", supply_v: "Supply (V)", estop_open: "Emergency stop pressed",
};
let stepIndex = 0;

const axisNames = () => tracker.status.axes.map((_, index) => "axis" + (index + 1));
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
  return paragraph("None may read “failed”. Spin the anemometer, shade each light sensor and wet "
    + "the rain sensor, and see each reading change.");
}

function motorStep() {
  if (isCalibrating()) return calibrationCard(calibrationLines);
  const unmeasured = axisNames().some((axis) => tracker.settings[axis + ".measured"] === "false");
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
  });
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
      + "tight. At each limit, compare the angles above with your level app."),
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
    if (await order("auto")) location.hash = "now";
  };
  return [
    paragraph("Stand clear. The array now turns to the sun, and looks after itself."),
    row(button("Start tracking", track, "main")),
  ];
}

const STEPS = [
  ["The clock and the site", clockFacts, clockStep],
  ["The sensors", sensorFacts, sensorStep],
  ["The motors", () => [], motorStep],
  ["Home", axisFacts, homeStep],
  ["The limits", axisFacts, limitStep],
  ["The wind stow", () => windGauges(tracker.sensors), stowStep],
  ["Track", () => [], trackStep],
];

function showSetup() {
  if (isCalibrating()) stepIndex = STEPS.findIndex((step) => step.includes(motorStep));
  const [title, facts, parts] = STEPS[stepIndex];
  const turn = (label, by) => STEPS[stepIndex + by] && !isCalibrating() && button(label, () => {
    stepIndex += by;
    showSetup();
  }, by > 0 && "main");
  showIfChanged(byId("step"), [stepIndex, calibrationLines, tracker.settings], () => [
    html("h2", {}, `Step ${stepIndex + 1} of ${STEPS.length}: ${title}`),
    html("div", { id: "step-facts" }),
    parts(),
    row(turn("Back", -1), turn("Next", 1)),
  ].flat());
  show(byId("step-facts"), facts());
  showNetwork();
}
