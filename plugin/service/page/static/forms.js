// Sends a form to the API, and goes to the page that it answers with. A refusal leaves the form as it was.
import { say } from "./dom.js";
import { Drop } from "./drop.js";

const TROUBLES = { 0: "offline", 401: "signed_out", 429: "queue_full" };

export function sendsItself(form) {
  const [box, alert, bar] = ["[data-drop]", "[role=alert]", "progress"].map((own) => form.querySelector(own));
  const drop = box && new Drop(box);
  const rest = (words) => {
    form.ariaBusy = "false";
    if (bar) bar.hidden = true;
    alert.textContent = words ?? "";
    alert.hidden = !words;
  };
  window.addEventListener("pageshow", (event) => event.persisted && rest());
  form.addEventListener("input", () => (form.dataset.touched = ""));
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    if (form.ariaBusy === "true") return;
    rest(drop?.fault);
    if (drop?.fault) return;
    form.ariaBusy = "true";
    // Unlike fetch, this tells how far an upload is.
    const request = new XMLHttpRequest();
    request.responseType = "json";
    request.upload.addEventListener("progress", ({ loaded, total }) => {
      if (bar) Object.assign(bar, { hidden: false, value: loaded / (total || 1) });
    });
    request.addEventListener("loadend", () => {
      const { status, statusText, response } = request;
      if (status >= 200 && status < 300) location.assign(form.dataset.onward ?? response.page);
      else if (status in TROUBLES) rest(say(TROUBLES[status]));
      else rest(response?.detail ? `${say("refused")}\n${response.detail}` : `${status} ${statusText}`);
    });
    request.open(form.dataset.send, form.getAttribute("action"));
    const data = fieldsOf(form, drop);
    if (form.dataset.send === "PATCH") {
      request.setRequestHeader("Content-Type", "application/json");
      request.send(JSON.stringify(Object.fromEntries(data)));
    } else request.send([...data].length ? data : null);
  });
}

function fieldsOf(form, drop) {
  const data = new FormData();
  for (const [name, value] of new FormData(form)) if (value.name ?? value) data.append(name, value);
  const editor = form.querySelector("[data-settings]");
  if (editor && editor.value !== editor.defaultValue) data.set("settings", new File([editor.value], editor.dataset.settings));
  drop?.putInto(data);
  const changes = changesIn(form);
  if (Object.keys(changes).length) data.set("changes", JSON.stringify(changes));
  return data;
}

function changesIn(form) {
  const changes = {};
  const startsAfresh = form.querySelector("[type=checkbox][name=based_on]:not(:checked)");
  for (const field of form.querySelectorAll("[data-setting]")) {
    const before = field.defaultValue ?? field.querySelector("[selected]")?.value ?? "";
    if (field.value === (startsAfresh ? "" : before)) continue;
    const [table, key] = field.dataset.setting.split(".");
    const isNumber = field.type === "number" || "number" in field.dataset;
    (changes[table] ??= {})[key] = field.value === "" ? null : isNumber ? Number(field.value) : field.value;
  }
  for (const entry of form.querySelectorAll("[data-entry]")) {
    const given = [...entry.querySelectorAll("[data-key]")].filter((field) => field.value.trim());
    const keys = Object.fromEntries(given.map((field) => [field.dataset.key, field.value.trim()]));
    if (given.length) (changes[entry.dataset.entry] ??= []).push({ match: entry.dataset.match, ...keys });
  }
  return changes;
}
