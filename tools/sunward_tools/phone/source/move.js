// The screen Move. The board stops a jog by itself when `hold` no longer comes.

const JOG_DEG = 20;
const HOLD_EVERY_MS = 80;
let heldButton = null;

const pause = (ms) => new Promise((resume) => setTimeout(resume, ms));

function letGo() {
  heldButton?.classList.remove("held");
  heldButton = null;
}

function takePose(line) {
  const [tilt, azimuth, ...angles] = line.split(" ").slice(1).map(Number);
  if (tracker.status.tilt === null) return;
  Object.assign(tracker.status, { tilt, azimuth });
  tracker.status.axes.forEach((axis, index) => { axis.angle = angles[index]; });
  showStatus();
}

// Other questions wait meanwhile, since one could make a `hold` late.
function jogWhileHeld(node, axis, degrees) {
  if (heldButton) return;
  heldButton = node;
  node.classList.add("held");
  inTurn(async () => {
    if (heldButton !== node || !await order(`hold ${axis} ${degrees}`)) return letGo();
    try {
      while (heldButton === node) {
        const [lines] = await Promise.all([ask("hold"), pause(HOLD_EVERY_MS)]);
        lines.forEach(takePose);
      }
    } catch {
      tell("The connection faltered, so the tracker stopped. Hold the button again.");
      letGo();
    }
    await order("stop");
  });
}

function jogButton(label, axis, degrees) {
  const begin = (event) => jogWhileHeld(event.currentTarget, axis, degrees);
  return html("button", {
    class: "jog",
    "aria-label": `Axis ${axis} ${degrees > 0 ? "plus" : "minus"}`,
    pointerdown: begin, pointerup: letGo, pointercancel: letGo, pointerleave: letGo,
    keydown: (event) => event.key === " " && !event.repeat && begin(event), keyup: letGo,
    blur: letGo,
    contextmenu: (event) => event.preventDefault(),
  }, label);
}

// Where a lower and a higher angle take the panel.
function jogLabels(index) {
  const mount = tracker.settings["mount.type"];
  const bearing = setting("mount.azimuth_deg");
  if (mount === "az-el" || mount === "vertical") {
    return index ? ["flatter", "steeper"] : ["anticlockwise", "clockwise"];
  }
  const higher = bearing + (index || mount === "inclination" ? 0 : 90);
  return [compassPoint(higher + 180), compassPoint(higher)];
}

function stowButton(kind) {
  const held = tracker.status.stows.some((stow) => stow.kind === kind && stow.source === "web");
  return held ? button("End " + kind, () => order("release " + kind), "main")
    : button(kind[0].toUpperCase() + kind.slice(1), () => order("stow " + kind));
}

function showMove() {
  const { axes, stows = [] } = tracker.status;
  const labels = axes.map((_, index) => jogLabels(index));
  showIfChanged(byId("jogs"), labels, () => labels.flatMap(([lower, higher], index) => [
    html("div", { id: "angle" + index }),
    row(jogButton("− " + lower, index + 1, -JOG_DEG), jogButton("+ " + higher, index + 1, JOG_DEG)),
  ]));
  axes.forEach((axis, index) => {
    const angle = axis.angle === null ? "not known" : axis.angle.toFixed(1) + "°";
    show(byId("angle" + index), pair(`Axis ${index + 1}`, angle));
  });
  showIfChanged(byId("stows"), [axes.length, stows.map((stow) => stow.kind + stow.source)],
    () => (axes.length ? ["hail", "snow", "cleaning"].map(stowButton) : []));
}
