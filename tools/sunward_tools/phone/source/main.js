// Logging in, the screens, and the round of questions that keeps them fresh.

const ROUND_MS = 1000;
const ROUNDS_FOR_SUN = 5;
const ROUNDS_FOR_HISTORY = 60;

// What each screen reads when it opens and in every round, and how it shows the status.
const SCREENS = {
  now: { open: [readSettings, readSensors, refreshHistory], round: [readSensors], show: showNow },
  move: { open: [readSettings], round: [], show: showMove },
  setup: {
    open: [readSettings, readChecklist], round: [readCalibration, readSensors, readLink], show: showSetup,
  },
  settings: { open: [readSettings, buildSettings], round: [readLink], show: showUnlocked },
  log: { open: [refreshLog], round: [], show: () => {} },
};
let lastTurn = Promise.resolve();
let openedScreen = null;
let rounds = 0;

const screenName = () => (Object.keys(SCREENS).includes(location.hash.slice(1)) ? location.hash.slice(1) : "now");

// The board is small, so it gets one question at a time. Orders do not wait for a turn.
function inTurn(work) {
  lastTurn = lastTurn.then(work).catch((error) => tell(reasonFor(error)));
  return lastTurn;
}

function showStatus() {
  const [title, tone, reason] = headline(tracker.status);
  byId("headline").className = tone;
  byId("doing").textContent = title;
  byId("why").textContent = reason;
  const place = byId("screen-" + screenName()).querySelector(".drawing");
  if (place && openedScreen && tracker.status.axes.length) show(place, drawing(tracker.status, tracker.sun));
  if (openedScreen === screenName()) SCREENS[openedScreen].show();
}

function showScreen() {
  for (const link of document.querySelectorAll("nav a")) {
    const isCurrent = link.hash === "#" + screenName();
    link.ariaCurrent = isCurrent ? "page" : null;
    byId("screen-" + link.hash.slice(1)).hidden = !isCurrent;
  }
}

async function readRound() {
  const name = screenName();
  const stateBefore = tracker.status?.state;
  await readStatus();
  if (tracker.status.faults.includes("stopped")) return; // it answers nothing else
  const opens = name !== openedScreen;
  for (const read of opens ? SCREENS[name].open : []) await read();
  openedScreen = name;
  for (const read of SCREENS[name].round) await read();
  if (++rounds % ROUNDS_FOR_SUN === 0 || opens && name !== "log") await readSun();
  const isStale = rounds % ROUNDS_FOR_HISTORY === 0 || tracker.status.state !== stateBefore;
  if (name === "now" && isStale && !opens) await refreshHistory();
}

async function refresh() {
  const loggedIn = Boolean(sessionStorage.getItem("token"));
  byId("login").hidden = loggedIn;
  byId("app").hidden = !loggedIn;
  if (!loggedIn || document.hidden) return;
  try {
    await readRound();
    byId("offline").hidden = true;
  } catch (error) {
    byId("offline").hidden = error instanceof Refusal;
    if (error instanceof Refusal && sessionStorage.getItem("token")) tell(reasonFor(error));
    return;
  }
  showStatus();
}

async function enter(password) {
  try {
    await logIn(password);
    byId("password").value = byId("login-problem").textContent = "";
  } catch (error) {
    byId("login-problem").textContent = reasonFor(error);
  }
  await inTurn(refresh);
}

async function run() {
  const listen = (id, event, act) => byId(id).addEventListener(event, act);
  const command = (line, confirmation) => async () => {
    letGo();
    await order(line, confirmation);
    inTurn(refresh);
  };
  listen("login", "submit", (event) => {
    event.preventDefault();
    enter(byId("password").value);
  });
  listen("stow", "click", command("stow"));
  listen("resume", "click", () => {
    if (!isNew() || tracker.status.state === "halted") return command("auto")();
    location.hash = "setup"; // or it would run motors whose wiring is unproven
    tell("Go through these steps first.");
  });
  listen("stop", "click", command("stop", "Stopped."));
  listen("message", "click", () => tell(""));
  listen("search", "input", buildSettings);
  listen("whole-log", "click", () => inTurn(() => refreshLog("all")));
  document.addEventListener("visibilitychange", letGo);
  addEventListener("hashchange", () => {
    showScreen();
    inTurn(refresh);
  });
  showScreen();
  const key = location.hash.match(/^#key=(.+)/); // from sunward console --web
  if (key) {
    history.replaceState(null, "", "/");
    await enter(key[1]);
  }
  for (;;) {
    await inTurn(refresh);
    await pause(ROUND_MS);
  }
}

run();
