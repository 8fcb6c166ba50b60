// The board, which answers console lines, and what it last said.

const PATIENCE_MS = 15000;
const tracker = { status: null, sensors: {}, sun: null, settings: {}, link: {} };

class Refusal extends Error {}

async function post(path, body) {
  const abort = new AbortController();
  setTimeout(() => abort.abort(), PATIENCE_MS);
  const headers = { Authorization: "Bearer " + sessionStorage.getItem("token") };
  const response = await fetch(path, { method: "POST", body, headers, signal: abort.signal });
  const lines = (await response.text()).trimEnd().split("\n");
  if (response.status === 401) sessionStorage.removeItem("token");
  if (lines.at(-1).startsWith("error: ")) throw new Refusal(lines.at(-1).slice("error: ".length));
  return lines;
}

async function logIn(password) {
  sessionStorage.setItem("token", (await post("/api/login", password))[0]);
}

// The lines of the reply. It throws a Refusal with the board's reason, or an Error for no reply.
async function ask(line) {
  const lines = await post("/api/command", line);
  if (lines.pop() !== "ok") throw new Error("the reply was cut short");
  return lines;
}

const reasonFor = (error) =>
  error instanceof Refusal ? sentence(error.message) : "The tracker did not answer.";

// Give a line, and tell the owner what came of it. True if it was taken.
async function order(line, confirmation = "") {
  try {
    tell((await ask(line)).map(sentence).join(" ") || confirmation);
    return true;
  } catch (error) {
    tell(reasonFor(error));
    return false;
  }
}

function byName(lines, separator) {
  return Object.fromEntries(lines.map((line) => {
    const [name, ...rest] = line.split(separator);
    return [name, rest.join(separator)];
  }));
}

async function readStatus() {
  tracker.status = JSON.parse((await ask("status json"))[0]);
}

async function readSensors() {
  tracker.sensors = byName(await ask("sensors"), " ");
}

async function readSettings() {
  tracker.settings = byName(await ask("get"), " = ");
}

async function readLink() {
  tracker.link = JSON.parse((await ask("page"))[0]);
}

async function readSun() {
  const known = tracker.status.time && tracker.settings["site.latitude"] !== "unset";
  tracker.sun = known ? byName(await ask("sun"), " ") : null;
}

async function readLog(amount) {
  return (await ask("log " + amount)).map((line) => {
    const [time, kind, ...details] = line.split(" ");
    return { time: time === "-" ? null : new Date(time), kind, details: details.join(" ") };
  });
}

const setting = (name) => Number(tracker.settings[name]);
const isNew = () => /^not commissioned/.test(tracker.status?.note ?? "");
