// Everything from the board enters the page as a text node, and never as markup.

const byId = (id) => document.getElementById(id);

function filled(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") node.addEventListener(name, value);
    else if (value !== false) node.setAttribute(name, value);
  }
  node.append(...children.flat().filter(Boolean));
  return node;
}

function html(tag, attributes = {}, ...children) {
  return filled(document.createElement(tag), attributes, children);
}

function svg(tag, attributes = {}, ...children) {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

function show(node, ...children) {
  node.replaceChildren(...children.flat().filter(Boolean));
}

// What has not changed is left in place, so that a finger on it or a half-typed answer survives.
function showIfChanged(node, facts, make) {
  const key = JSON.stringify(facts);
  if (node.shownFacts !== key) show(node, make());
  node.shownFacts = key;
}

const paragraph = (text, kind = false) => html("p", { class: kind }, text);
const row = (...children) => html("div", { class: "row" }, ...children);
const pair = (name, value) =>
  html("div", { class: "pair" }, html("span", {}, name), html("b", {}, value));
const button = (label, click, kind = false) =>
  html("button", { type: "button", class: kind, click }, label);

// A phone would correct a name, and in many countries its keypad has only a decimal comma.
const AS_TYPED = { autocomplete: "off", autocapitalize: "off", autocorrect: "off" };
const withDecimalPoint = (text) => text.replace(",", ".");

const MESSAGE_MS = 8000;
let messageTimer;

function tell(text) {
  byId("message").textContent = text;
  byId("message").hidden = !text;
  clearTimeout(messageTimer);
  if (text) messageTimer = setTimeout(tell, MESSAGE_MS, "");
}
