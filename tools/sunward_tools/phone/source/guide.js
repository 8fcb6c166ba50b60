// The steps of commissioning, in their safe order. The board remembers the last that was passed,
// under the names that `sunward commission` gives them.

let stepIndex = null;
let passedIndex = -1;

// `obstacle` says why the step has not been passed, if the page can tell.
const steps = () => [
  {
    name: "site", title: "The site and the clock", facts: clockFacts, parts: clockStep,
    obstacle: !tracker.sun && "The tracker needs the time and its site first.",
  },
  {
    name: "sensors", title: "The sensors", facts: sensorFacts, parts: sensorStep,
    obstacle: Object.values(tracker.sensors).includes("failed")
      && "A sensor has failed. Check its wires, or flash settings that leave it out.",
  },
  {
    name: "stop", title: "The stop", facts: stopFacts, parts: stopStep,
    obstacle: tracker.sensors.estop_open === "yes" && "Release the emergency stop first.",
  },
  {
    name: "axes", title: "The motors", parts: motorStep,
    obstacle: isUnmeasured() && "The axes must be measured first.",
  },
  { title: "Home", facts: axisFacts, parts: homeStep, obstacle: isNew() && "Find home first." },
  { name: "limits", title: "The limits", facts: axisFacts, parts: limitStep },
  { name: "stow", title: "A trial stow", facts: () => windGauges(tracker.sensors), parts: stowStep },
  { name: "tracking", title: "Tracking", parts: trackStep },
];

const indexOfStep = (name) => steps().findIndex((step) => step.name === name);

async function readChecklist() {
  passedIndex = indexOfStep(byName(await ask("checklist"), " ").checked);
  if (isNew() && passedIndex > indexOfStep("axes")) passedIndex = -1; // it was flashed anew
  stepIndex ??= (passedIndex + 1) % steps().length;
}

function turnTo(index) {
  stepIndex = index;
  tell("");
  showSetup();
}

function passStep() {
  const { name, obstacle } = steps()[stepIndex];
  if (obstacle) return tell(obstacle);
  if (name && stepIndex > passedIndex) {
    passedIndex = stepIndex;
    inTurn(() => ask("checklist " + name));
  }
  turnTo(stepIndex + 1);
}

function showSetup() {
  if (isCalibrating()) stepIndex = indexOfStep("axes");
  const count = steps().length;
  const { title, facts, parts } = steps()[stepIndex];
  showIfChanged(byId("step"), [stepIndex, calibrationLines, tracker.settings], () => [
    html("h2", {}, `Step ${stepIndex + 1} of ${count}: ${title}`),
    html("div", { id: "step-facts" }),
    parts(),
    !isCalibrating() && row(
      stepIndex > 0 && button("Back", () => turnTo(stepIndex - 1)),
      stepIndex < count - 1 && button("Next", passStep, "main")),
  ].flat());
  show(byId("step-facts"), facts?.());
  showNetwork();
}
