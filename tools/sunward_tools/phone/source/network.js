// Choosing the Wi-Fi network.

function hex(text) {
  return [...new TextEncoder().encode(text)].map((byte) => byte.toString(16).padStart(2, "0")).join("");
}

function networkForm(link) {
  const name = html("input", { "aria-label": "Network", placeholder: "Network", required: "", ...AS_TYPED });
  const password = html("input", {
    type: "password", "aria-label": "Its password", placeholder: "Its password", autocomplete: "off",
  });
  const pick = (network) => row(button(network, () => {
    name.value = network;
    password.focus();
  }));
  const submit = async (event) => {
    event.preventDefault();
    const joining = "Joining. Its new address will show here, and in the log.";
    if (await order(`join ${hex(name.value)} ${hex(password.value)}`, joining)) inTurn(readSettings);
  };
  const leave = async () => {
    if (!confirm("The tracker will leave your network. You must then be near it to reach it.")) return;
    if (await order("join", "It opens its own network.")) inTurn(readSettings);
  };
  return html("form", { submit },
    link.networks.map(pick), row(name), row(password),
    row(html("button", { class: "main" }, "Join")),
    row(button("Use only its own network", leave)));
}

function showNetwork() {
  const { link } = tracker;
  byId("network").hidden = !link.networks || isCalibrating(); // on USB there are none to pick
  if (!link.networks) return;
  showIfChanged(byId("network"), link.networks, () => html("details", {},
    html("summary", {}, "Wi-Fi"), html("div", { id: "network-facts" }), networkForm(link)));
  show(byId("network-facts"),
    pair("Network", tracker.settings["wifi.ssid"].replace(/^""$/, "none")),
    pair("Address there", link.address ?? "not joined"),
    pair("Its own network", link.access_point ?? "closed"));
}
