// The screens Now and Log.

const DAY_MS = 86400000;
const MOST_CHANGES = 10;

function showNow() {
  const { status, sun, sensors } = tracker;
  showIfChanged(byId("faults"), status.faults, () => faultCards(status.faults));
  byId("facing").textContent = facing(status, sun);
  show(byId("wind"), windGauges(sensors));
}

async function refreshHistory() {
  const now = Date.parse(tracker.status.time);
  const rows = (await ask("history")).map((line) => line.split(" ").map(Number));
  show(byId("history"), historyChart(rows, now));
  const changes = (await readLog(100))
    .filter((event) => event.kind === "state" && event.time && now - event.time < DAY_MS)
    .slice(-MOST_CHANGES).reverse()
    .map((event) => pair(clockTime(event.time), STATES[event.details]?.[0] ?? event.details));
  show(byId("changes"), changes.length ? changes : paragraph("Nothing has changed in a day."));
}

async function refreshLog(amount = 50) {
  show(byId("events"), (await readLog(amount)).reverse().map((event) =>
    html("div", { class: "event" },
      html("time", {}, event.time ? dateAndTime(event.time) : "The time was not known"),
      html("b", {}, event.kind), " " + event.details)));
}
