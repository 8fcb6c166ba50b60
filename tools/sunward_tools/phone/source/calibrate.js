// The console's `calibrate`, whose lines docs/calibrate.md describes.

const CHOICES = {
  out: "Out", in: "In", none: "Nothing moved", other: "The other axis", again: "Show me again",
};
const KEY_PRESSES = { ready: "Go on", stopped: "The rod has stopped" };
let calibrationLines = ["idle"];

const isCalibrating = () => calibrationLines.some((line) => /^(ask|wait) /.test(line));

async function readCalibration() {
  const wasCalibrating = isCalibrating();
  calibrationLines = await ask("calibrate status");
  if (wasCalibrating && !isCalibrating()) await readSettings();
}

async function calibrate(line) {
  try {
    calibrationLines = await ask(line);
    tell("");
  } catch (error) {
    tell(reasonFor(error));
  }
  showSetup();
}

// `form` is the words after "answer", such as DEGREES east|west.
function answerControls(topic, form) {
  const input = form.some((word) => /^[A-Z]+$/.test(word))
    && html("input", { inputmode: "decimal", "aria-label": "Degrees", placeholder: "Degrees" });
  const answer = (word) => () => calibrate(`answer ${input ? withDecimalPoint(input.value) : ""} ${word}`);
  const options = form.find((word) => word.includes("|"))?.split("|");
  if (!options) {
    const label = input ? "Answer" : KEY_PRESSES[topic] ?? "Stop here";
    return [row(input, button(label, answer(""), "main"))];
  }
  if (!input) return options.map((word) => row(button(CHOICES[word] ?? word, answer(word))));
  return [row(input), row(options.map((word) => button(word + " is lower", answer(word))))];
}

function calibrationCard(lines) {
  const parts = lines.flatMap((line, index) => {
    const [kind, ...words] = line.split(" ");
    if (kind === "idle" || kind === "answer") return [];
    if (kind !== "ask") return paragraph(sentence(words.join(" ")), kind === "ended" && "problem");
    const [topic, axis, ...question] = words;
    return [
      html("h3", { "data-topic": topic }, "Axis " + axis.match(/\d/)),
      paragraph(sentence(question.join(" "))),
      ...answerControls(topic, lines[index + 1].split(" ").slice(1)),
    ];
  });
  return parts.length > 0 && html("div", { class: "card", id: "calibration" }, parts);
}
