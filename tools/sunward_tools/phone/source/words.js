// What the tracker is doing and why, in sentences.

const SOURCES = {
  web: "this page", console: "the console", buttons: "the buttons", mqtt: "MQTT",
  modbus: "Modbus", modbus_tcp: "Modbus TCP",
};

// Each state's title, its tone, and its reason unless a stow request gives a better one.
const STATES = {
  halted: ["Halted", "trouble",
    "Nothing moves, even in a storm. Press the board's button, and then Resume."],
  fault: ["A part has failed", "trouble",
    "It stows as well as it can, but may not get there. Look at the array before the next storm."],
  wind: ["Stowed for wind", "waiting", "The wind is too strong, or cannot be measured."],
  hail: ["Stowed for hail", "waiting", "It stands steep, so that hail glances off."],
  snow: ["Stowed for snow", "waiting", "It stands steep, so that the snow slides off."],
  low_battery: ["Stowed for a low battery", "waiting", "It tracks again once that has charged."],
  homing: ["Finding home", "waiting", "It runs to the end of its travel to check its position."],
  manual: ["Under manual control", "waiting", "It does not track until you press Resume."],
  no_clock: ["Waiting for the time", "trouble", "It cannot find the sun. Set its clock in Set up."],
  night: ["Parked for the night", "", "The sun is down."],
  rain: ["Tilted for rain", "", "The rain washes the panels."],
  low_radiation: ["Resting", "", "There is too little direct sun to be worth a move."],
  tracking: ["Tracking the sun", "", "The sun is up, and nothing calls for a stow."],
};

// The console's advice, as it applies on the page.
const ADVICE = [
  [/type auto/gi, "press Resume"],
  [/type stop/gi, "press Stop"],
  [/see status, then type clear/gi, "see the fault under Now"],
  [/type home/gi, "find home under Set up"],
  [/type calibrate( status)?/gi, "measure the axes under Set up"],
  [/; only halt stops a stow/gi, ", and the page cannot stop a stow"],
  [/; type answer.*/gi, ""],
  [/ Answer none if.*/g, ""],
  [/press the board's button/g, "$& (BOOTSEL or BOOT) for a second"],
  [/axis(\d)(?!\.\w)/g, "axis $1"],
];

function sentence(text) {
  const plain = ADVICE.reduce((words, [old, better]) => words.replace(old, better), text);
  const startsWithSetting = /^\w+\.\w/.test(plain);
  const capitalised = startsWithSetting ? plain
    : plain.replace(/(^|\. )[a-z]/g, (start) => start.toUpperCase());
  return /[.?]$/.test(plain) ? capitalised : capitalised + ".";
}

function duration(seconds) {
  const minutes = Math.ceil(seconds / 60);
  return minutes < 120 ? `${minutes} min` : `${Math.round(minutes / 60)} hours`;
}

const clockTime = (date) => date.toLocaleTimeString([], { hour: "numeric", minute: "2-digit" });
const dateAndTime = (date) => date.toLocaleString([], { dateStyle: "medium", timeStyle: "medium" });

function compassPoint(bearing) {
  const points = "north north-east east south-east south south-west west north-west".split(" ");
  return points[Math.round(bearing / 45) % points.length];
}

function headline(status) {
  if (isNew() && status.state !== "halted") {
    return ["Not set up yet", "trouble", "It has no wind protection until you go through Set up."];
  }
  if (/^calibrating/.test(status.note ?? "")) {
    return ["Measuring the axes", "waiting", "Answer its questions under Set up. Stop ends it."];
  }
  const [title, tone, usual] = STATES[status.state] ?? [status.state, "waiting", ""];
  const kind = status.state === "manual" ? "cleaning" : status.state;
  const reasons = (status.stows ?? []).filter((stow) => stow.kind === kind).map((stow) => {
    const until = stow.left_s ? `, for ${duration(stow.left_s)} more` : "";
    return `A ${kind} stow was ordered from ${SOURCES[stow.source] ?? stow.source}${until}.`;
  });
  if (status.state === "wind" && status.wind_hold_s) {
    reasons.unshift(`It waits for ${duration(status.wind_hold_s)} more of calm weather.`);
  }
  if (!reasons.length) reasons.push(usual);
  if (status.state === "night" && Date.parse(tracker.sun?.sunrise)) {
    reasons.push(`It rises at about ${clockTime(new Date(tracker.sun.sunrise))}.`);
  }
  if (status.tilt_limit) reasons.push(`The wind keeps its tilt under ${status.tilt_limit}°.`);
  if (status.note) reasons.push(sentence(status.note));
  const moving = status.axes.some((axis) => axis.moving);
  return [moving ? title.replace("Stowed", "Stowing") : title, tone, reasons.join(" ")];
}

function facing(status, sun) {
  let panel = "The array's position is not known.";
  if (status.tilt !== null) {
    panel = status.tilt < 1 ? "The array is flat."
      : `The array tilts ${Math.round(status.tilt)}° to the ${compassPoint(status.azimuth)}.`;
  }
  if (!(sun?.elevation > 0)) return panel;
  return `${panel} The sun is ${Math.round(sun.elevation)}° up, in the ${compassPoint(sun.azimuth)}.`;
}
