// The screen Settings. SUBJECTS comes from the settings table when the page is built.

function settingInput(entry, shown) {
  const options = entry.kind === "bool" ? ["true", "false"] : entry.options;
  const input = options
    ? html("select", {}, options.map((option) => html("option", {}, option)))
    : html("input", { type: entry.kind === "secret" ? "password" : "text", ...AS_TYPED });
  const isBlank = entry.kind === "secret" || shown === "unset" || shown === '""';
  input.value = isBlank ? "" : shown;
  if (isBlank) input.placeholder = shown === "(hidden)" ? "hidden" : "not set";
  return filled(input, { id: entry.name, disabled: entry.flashed && "" }, []);
}

// Returns what to tell the owner.
async function changeSetting(entry, text) {
  const isText = entry.kind === "text" || entry.kind === "secret";
  const number = entry.kind === "float" ? withDecimalPoint(text) : text;
  const lines = await ask(`set ${entry.name} ${isText ? `"${text}"` : number}`);
  if (entry.name === "web.password" && tracker.link.networks) await logIn(text);
  await ask("save").catch((error) => {
    throw new Refusal("it is changed, but only until a reset. " + reasonFor(error));
  });
  inTurn(readSettings);
  return ["Saved.", ...lines.slice(1).map(sentence)].join(" ");
}

function settingForm(entry) {
  const input = settingInput(entry, tracker.settings[entry.name] ?? "unset");
  const outcome = html("p", { role: "status", class: "problem" });
  const save = html("button", { class: "main", hidden: "" }, "Save");
  const submit = async (event) => {
    event.preventDefault();
    try {
      outcome.textContent = await changeSetting(entry, input.value);
      [outcome.className, save.hidden] = ["", true];
    } catch (error) {
      [outcome.className, outcome.textContent] = ["problem", reasonFor(error)];
    }
  };
  return html("form", { class: "setting", submit, input: () => { save.hidden = false; } },
    html("label", { for: entry.name }, entry.name),
    paragraph(entry.help + (entry.flashed ? " This changes the wiring, so it must be flashed." : ""), "hint"),
    row(input, entry.unit && html("span", {}, entry.unit), save),
    outcome);
}

function buildSettings() {
  const wanted = byId("search").value.trim().toLowerCase();
  const isShown = (entry) => (entry.name + " " + entry.help).toLowerCase().includes(wanted)
    && (!/^axis/.test(entry.name) || axisNames().includes(entry.name.split(".")[0]));
  const subjects = SUBJECTS.map(([title, entries]) => [title, entries.filter(isShown)])
    .filter(([, entries]) => entries.length)
    .map(([title, entries]) => html("details", { open: Boolean(wanted) && "" },
      html("summary", {}, title), entries.map(settingForm)));
  show(byId("subjects"), subjects.length ? subjects : paragraph("No setting has those words."));
}

function showUnlocked() {
  const seconds = tracker.link.unlocked_s;
  byId("unlocked").hidden = seconds === undefined;
  byId("unlocked").textContent = seconds
    ? `The board's button was pressed, so any setting can change for ${duration(seconds)} more.`
    : "To change a setting that weakens protection, first press BOOTSEL or BOOT on the board.";
}
