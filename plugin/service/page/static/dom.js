// What every script uses. Text only ever enters the page as text.

const WORDS = JSON.parse(document.getElementById("words").textContent);

export const language = document.documentElement.lang;
export const wantsStillness = matchMedia("(prefers-reduced-motion: reduce)").matches;

export function say(key, values = {}) {
  const counted = (WORDS[key] ?? key).replace(/\{([^{}|]*)\|([^{}|]*)\}/g, values.count === 1 ? "$1" : "$2");
  return counted.replace(/\{(\w+)\}/g, (_, name) => values[name]);
}

function filled(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") node.addEventListener(name, value);
    else if (value !== false) node.setAttribute(name, value);
  }
  node.append(...children.filter((child) => child || child === 0));
  return node;
}

/** An attribute that is a function listens to the event of its name. Children that are false are left out. */
export function html(tag, attributes = {}, ...children) {
  return filled(document.createElement(tag), attributes, children);
}

export function svg(tag, attributes = {}, ...children) {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

export const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));
