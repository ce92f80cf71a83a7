// One reading on the page. Whatever comes from a file or a device is only ever set as text.

import { Chart } from "./chart.js";

// A longer value is set in smaller type.
const SHORT_VALUE = 12;

export function fromTemplate(id) {
  return document.getElementById(id).content.firstElementChild.cloneNode(true);
}

// Text that has not changed is left alone, so that it can be selected and copied.
export function setText(parent, selector, text) {
  const element = parent.querySelector(selector);
  if (element.textContent !== (text || "")) element.textContent = text || "";
}

export function create(name, properties, ...children) {
  const element = Object.assign(document.createElement(name), properties);
  element.append(...children);
  return element;
}

// What each element was last filled from.
const sources = new WeakMap();

// An element is filled again only when its source changes, so that the focus and a selection stay.
export function fill(element, source, makeChildren) {
  const text = JSON.stringify(source);
  if (sources.get(element) !== text) element.replaceChildren(...makeChildren(source));
  sources.set(element, text);
}

// The poller's messages have `backticks` round what one would type.
function withCode(text) {
  return text.split(/`([^`]+)`/).map((piece, place) => (place % 2 ? create("code", {}, piece) : piece));
}

// The cause, and the cures as a list that opens. It stays open while the cause changes.
export function showFailure(element, failure, preface = "") {
  element.hidden = !failure;
  if (!failure) return;
  if (!element.firstChild) element.append(...fromTemplate("failure").children);
  fill(element.querySelector(".cause"), preface + failure.message, withCode);
  const item = (hint) => create("li", {}, ...withCode(hint));
  fill(element.querySelector("ul"), failure.hints, (hints) => hints.map(item));
  element.querySelector("details").hidden = !failure.hints.length;
}

function isBlank(value) {
  return value.trim() === "";
}

function showSeconds(time) {
  const seconds = Math.floor(time);
  const minutes = Math.floor(seconds / 60);
  const hours = Math.floor(minutes / 60);
  if (minutes < 1) return `${seconds} s`;
  if (hours < 1) return `${minutes} min ${seconds % 60} s`;
  return hours < 48 ? `${hours} h ${minutes % 60} min` : `${Math.floor(hours / 24)} days`;
}

function showEvents({ count, lost, age }, silence) {
  const words = [];
  if (age !== null) {
    const time = new Date(Date.now() - 1000 * (age + silence));
    const clock = age + silence < 86400 ? time.toLocaleTimeString() : time.toLocaleString();
    words.push(`at ${clock}, ${showSeconds(age + silence)} ago`, `${count} in all`);
  }
  if (lost) words.push(`${lost} may be lost`);
  return words.join(", ");
}

export function showValue({ value, error, events, readable, age }) {
  if (value !== null) return isBlank(value) ? "empty text" : value;
  if (error) return `error ${error.word}`;
  if (!readable) return "set only";
  return events && age !== null ? "no event yet" : "waiting";
}

function showAge(reading, silence) {
  if (reading.events) return showEvents(reading.events, silence);
  if (reading.age === null) return reading.error && "never read";
  const age = `${showSeconds(reading.age + silence)} ago`;
  return reading.error ? `last read ${age}` : age;
}

function showNote({ doubt, readable, restarts }) {
  if (doubt) return `${doubt}, so this value may be out of date.`;
  if (restarts) return `This count has restarted ${restarts === 1 ? "once" : `${restarts} times`}, so it may be too low.`;
  return readable ? "" : "This value is never read back.";
}

function showDeadline({ left, value }, silence) {
  if (left <= silence) return `Due to return to ${value}`;
  return `Returns to ${value} in ${showSeconds(Math.ceil(left - silence))}`;
}

export class Card {
  element = fromTemplate("card");
  opener = this.element.querySelector(".opener");
  chart = new Chart(this.element.querySelector("figure"));

  constructor(bus, reading) {
    Object.assign(this, { bus, reading });
    this.element.id = [bus, reading.name].map(encodeURIComponent).join("/");
    this.opener.setAttribute("aria-label", `Details of ${reading.name}`);
    this.opener.addEventListener("click", () => this.setOpen(this.element.classList.contains("closed")));
  }

  setOpen(isOpen) {
    this.element.classList.toggle("closed", !isOpen);
    this.opener.setAttribute("aria-expanded", isOpen);
  }

  // `silence` is how many seconds ago the poller said this.
  show(reading, silence, isLost) {
    this.reading = reading;
    const { error, doubt, unexpected, deadline, events, failed_return: failedReturn } = reading;
    const hasValue = reading.value !== null;
    const value = showValue(reading);
    const texts = {
      h3: reading.name,
      ".device": reading.device,
      ".value": value,
      ".unit": hasValue && reading.unit,
      ".age": showAge(reading, silence),
      ".expected": unexpected && `Expected ${unexpected}`,
      ".note": showNote(reading),
      ".deadline": deadline && showDeadline(deadline, silence),
    };
    for (const [selector, text] of Object.entries(texts)) setText(this.element, selector, text);
    showFailure(this.element.querySelector(".error"), error);
    showFailure(this.element.querySelector(".failed-return"), failedReturn, "The return is failing: ");
    const classes = {
      failed: error,
      alarm: error || failedReturn,
      doubt,
      unexpected,
      events,
      stale: hasValue && (doubt || isLost),
      empty: !error && (!hasValue || isBlank(reading.value)),
    };
    for (const [name, applies] of Object.entries(classes)) this.element.classList.toggle(name, Boolean(applies));
    this.element.querySelector(".value").classList.toggle("long", value.length > SHORT_VALUE);
    this.element.querySelector("figure").hidden = !reading.readable || Boolean(events);
  }
}
