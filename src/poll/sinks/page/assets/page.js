// Keeps the page in step with the poller, and says so when it cannot.

import { Card, create, fill, fromTemplate, setText, showFailure, showValue } from "./card.js";

const STATE_EVERY = 1000;
const PAST_EVERY = 5000;
// A poller that hangs closes nothing, so silence for this long counts as its loss.
const STATE_PATIENCE = 4000;
const PAST_PATIENCE = 15000;
// A site with more readings than this opens as a list.
const MOST_CARDS = 20;

// What can be wrong with a reading, the worst first: its words in the status, and its heading at the top of the page.
const TROUBLES = [
  { word: "not returning", className: "bad", heading: (reading) => reading.failed_return && "Not returning" },
  { word: "failing", className: "bad", heading: (reading) => reading.error && `Failing (${reading.error.word})` },
  {
    word: "unexpected",
    className: "warn",
    heading: (reading) => reading.unexpected && `Expected ${reading.unexpected}`,
    showsValue: true,
  },
  { word: "in doubt", className: "warn", heading: (reading) => reading.doubt && "May be out of date" },
];

const byId = (id) => document.getElementById(id);
const allCards = () => sections.flatMap((section) => section.cards);

// The choices are kept in the address, so that a bookmark or a frame can make them.
// A bookmark may also ask for the day with `#day`.
if (location.hash === "#day") history.replaceState(null, "", "?span=day");
const choice = (name) => new URLSearchParams(location.search).get(name);
const chosenSpan = () => (choice("span") === "day" ? "day" : "hour");
const isList = () => (choice("view") ? choice("view") === "list" : allCards().length > MOST_CARDS);

// One clock may stand still while a phone sleeps, and the other may be set back. The greater time counts.
class Moment {
  steady = performance.now();
  wall = Date.now();

  get elapsed() {
    return Math.max(performance.now() - this.steady, Date.now() - this.wall);
  }
}

// The latest answers, each with the moment at which it came.
let state = null;
let past = null;
let hasFailed = false;
// What is on the page, and the names that it was made for.
let sections = [];
let layout = "";

async function ask(path, patience) {
  const asked = new Moment();
  const response = await fetch(path, { signal: AbortSignal.timeout(patience) });
  if (!response.ok) throw new Error(`${path}: status ${response.status}`);
  const data = await response.json();
  // The timeout stands still while a phone sleeps, and an answer from before the sleep would pass for new.
  if (asked.elapsed > patience) throw new Error(`${path}: too late`);
  return { data, came: new Moment() };
}

// An answer that cannot be shown, as from another release, counts as none. Otherwise the page would freeze as live.
async function refreshState() {
  let shown;
  try {
    const answer = await ask("state", STATE_PATIENCE);
    [shown, state, hasFailed] = [state, answer, false];
    show();
  } catch {
    if (shown !== undefined) state = shown;
    hasFailed = true;
    show();
  }
}

async function refreshPast() {
  if (document.hidden && past) return;
  const span = chosenSpan();
  const answer = await ask(span, PAST_PATIENCE).catch(() => null);
  if (answer && span === chosenSpan()) past = { ...answer, span };
  showChoices();
  drawCharts();
}

function showChoices() {
  // The span is the one that the charts show, which is not the one chosen until the poller has answered.
  const shown = { span: past?.span ?? chosenSpan(), view: isList() ? "list" : "cards" };
  for (const button of document.querySelectorAll("nav button")) {
    button.setAttribute("aria-pressed", shown[button.name] === button.value);
  }
  document.body.classList.toggle("list", isList());
}

function choose({ name, value }) {
  const address = new URL(location);
  address.searchParams.set(name, value);
  history.replaceState(null, "", address);
  showChoices();
  if (name === "span") refreshPast();
}

// Opens the card that a link names, and takes the eye and the keyboard to it.
function reveal(hash) {
  const card = allCards().find((card) => `#${card.element.id}` === hash);
  card?.setOpen(true);
  card?.element.scrollIntoView();
  card?.element.focus({ preventScroll: true });
}

function build(buses) {
  sections = buses.map((bus) => {
    const element = fromTemplate("bus");
    const cards = bus.readings.map((reading) => new Card(bus.name, reading));
    setText(element, "h2", bus.name);
    setText(element, ".protocol", bus.protocol);
    element.querySelector(".cards").append(...cards.map((card) => card.element));
    return { element, cards };
  });
  document.querySelector("main").replaceChildren(...sections.map((section) => section.element));
}

function show() {
  const silence = state ? state.came.elapsed : 0;
  const isLost = hasFailed || silence > STATE_EVERY + STATE_PATIENCE;
  const { buses, refused_reload: refusedReload } = state ? state.data : { buses: [] };
  const names = JSON.stringify(buses.map((bus) => [bus.protocol, bus.readings.map((reading) => reading.key)]));
  const [isNew, isFirst] = [names !== layout, !sections.length];
  if (isNew) build(buses);
  layout = names;
  buses.forEach((bus, place) => {
    const { element, cards } = sections[place];
    showPanel(element, bus.panel);
    showRetries(element, bus.devices);
    bus.readings.forEach((reading, index) => cards[index].show(reading, silence / 1000, isLost));
  });
  showTroubles(refusedReload, isLost);
  showStatus(refusedReload, isLost);
  showChartsAge();
  if (!isNew) return;
  showChoices();
  drawCharts();
  if (isFirst) reveal(location.hash);
}

// Readings with the same trouble share a line, so that a dead bus does not fill the screen.
function showTroubles(refusedReload, isLost) {
  const cards = allCards();
  const lines = new Map();
  for (const { heading: headingOf, className, showsValue } of TROUBLES) {
    for (const { bus, reading, element } of cards.filter((card) => headingOf(card.reading))) {
      const heading = headingOf(reading);
      if (!lines.has(heading)) lines.set(heading, { heading, className, links: [], values: [] });
      const isAmbiguous = cards.some((other) => other.bus !== bus && other.reading.name === reading.name);
      const { links, values } = lines.get(heading);
      links.push({ href: `#${element.id}`, textContent: isAmbiguous ? `${bus}/${reading.name}` : reading.name });
      const text = showsValue && [showValue(reading), reading.unit].filter(Boolean).join(" ");
      values.push({ text, isStale: Boolean(reading.doubt) || isLost });
    }
  }
  // The values are put in apart from the links, which would otherwise lose the focus with every sample.
  const list = byId("trouble-list");
  const line = ({ heading, className, links }) => {
    const items = links.map((link) => create("span", {}, create("a", link), " ", create("span", {})));
    return create("li", {}, create("strong", { className }, heading), ...items);
  };
  fill(list, [...lines.values()].map(({ values, ...rest }) => rest), (lines) => lines.map(line));
  const values = [...lines.values()].flatMap((line) => line.values);
  list.querySelectorAll("li > span").forEach((item, place) => {
    setText(item, "span", values[place].text);
    item.lastChild.classList.toggle("struck", values[place].isStale);
  });
  showFailure(byId("refused-reload"), refusedReload, "The reload was refused, so the earlier file still applies: ");
  byId("troubles").hidden = !lines.size && !refusedReload;
}

function showStatus(refusedReload, isLost) {
  const troubles = TROUBLES.flatMap(({ word, heading }) => {
    const count = allCards().filter((card) => heading(card.reading)).length;
    return count ? [`${count} ${word}`] : [];
  });
  if (refusedReload) troubles.push("reload refused");
  const status = isLost ? "Not live" : state ? ["Live", ...troubles].join(", ") : "Connecting";
  setText(document, "#status", status);
  byId("status").className = isLost || troubles.length ? "bad" : state ? "good" : "";
  document.title = status === "Live" ? "multidrop" : `${status} · multidrop`;
  document.body.classList.toggle("lost", isLost);
  const since = state && new Date(state.came.wall).toLocaleString();
  const loss = state ? `Lost the poller at ${since}. These values are old.` : "No answer from the poller.";
  setText(document, "#lost", isLost && `${loss} Trying again…`);
}

function showPanel(section, panel) {
  const lock = panel?.locked ? "Panel locked" : "Panel unlocked";
  setText(section, ".panel", panel && !panel.error && (panel.supervised ? `${lock}, supervised` : lock));
  section.querySelector(".panel").classList.toggle("warn", Boolean(panel?.locked));
  showFailure(section.querySelector(".panel-error"), panel?.error, "Panel: ");
}

function showRetries(section, devices) {
  const share = (part, samples) => {
    const percent = (100 * part) / samples;
    return part === 0 ? "0%" : percent < 0.1 ? "under 0.1%" : `${percent.toFixed(1)}%`;
  };
  const spans = devices.map(({ name, samples, retried, failed }) => {
    const retries = `${name}: ${share(retried, samples)} retried`;
    const textContent = failed ? `${retries}, ${share(failed, samples)} failed` : retries;
    return { textContent, className: retried || failed ? "warn" : "clean" };
  });
  fill(section.querySelector(".retries"), spans, () => spans.map((span) => create("span", span)));
}

function drawCharts() {
  if (!past) return;
  const { interval, into_last, tracks } = past.data;
  const longest = Math.max(0, ...Object.values(tracks).map((track) => track.length));
  // A young poller's charts show what there is, so that they are not mostly blank.
  const seconds = Math.min(past.span === "day" ? 86400 : 3600, Math.max(longest, 12) * interval);
  const end = past.came.wall / 1000;
  const frame = { interval, start: end - seconds, end, intoLast: into_last };
  // Each stage is done for all the charts, so that the browser lays out the page once and not once for each.
  const cards = allCards();
  cards.forEach(({ chart, reading }) => chart.update(reading, tracks[reading.key] ?? [], frame));
  const sizes = cards.map(({ chart }) => chart.measure());
  cards.forEach(({ chart }, place) => chart.plot(sizes[place]));
  showChartsAge();
}

function showChartsAge() {
  document.body.classList.toggle("old-charts", past?.came.elapsed > PAST_EVERY + PAST_PATIENCE);
}

async function repeat(refresh, pause) {
  try {
    await refresh();
  } finally {
    setTimeout(repeat, pause, refresh, pause);
  }
}

for (const button of document.querySelectorAll("nav button")) button.addEventListener("click", () => choose(button));
// A second click on the same link changes no address, so the click itself is heard too.
byId("trouble-list").addEventListener("click", (event) => reveal(event.target.hash));
addEventListener("hashchange", () => reveal(location.hash));
document.addEventListener("visibilitychange", () => {
  show();
  if (!document.hidden) refreshState().then(refreshPast);
});
showChoices();
repeat(refreshState, STATE_EVERY);
repeat(refreshPast, PAST_EVERY);
setInterval(show, 500);
