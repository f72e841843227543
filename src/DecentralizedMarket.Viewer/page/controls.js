// Buttons, keys and the pointer on the timeline.
import { byId, html, replace } from "./dom.js";
import { isLarge, setup } from "./market.js";
import {
  attempt, firstRound, goTo, jump, lastRound, lead, listed, say, select, state, stepMessage, stepRounds,
} from "./state.js";
import { drawTimeline, roundAt, roundUnder, shareOf } from "./timeline.js";

/** @type {Record<string, string>} */
const MARKS = { d: "decision", p: "phase", f: "fault", v: "violation" };

/** Ends the playing that is under way. @type {AbortController | undefined} */
let playing;

const stride = () => Number(byId("speed").value);

/** The milliseconds that a step takes. */
export const pace = () => (playing && stride() > 1 ? 60 : state.place === undefined ? 900 : 450);

function pause() {
  playing?.abort();
  playing = undefined;
  byId("play").textContent = "Play";
}

const isAtEnd = () => state.round >= lastRound()
  && (stride() > 0 || (state.place ?? -1) + 1 >= listed(lead().frame).length);

async function play() {
  const { signal } = (playing = new AbortController());
  byId("play").textContent = "Pause";
  while (!signal.aborted && !isAtEnd() && await attempt(() => (stride() ? stepRounds(stride()) : stepMessage(1)))) {
    await new Promise((resolve) => setTimeout(resolve, pace()));
  }
  if (!signal.aborted) {
    pause();
  }
}

const toggle = () => (playing ? pause() : play());

/** A move by hand ends the playing. @param {() => unknown} command */
function move(command) {
  pause();
  attempt(command);
}

/** @param {string} id @param {() => unknown} command */
const onSubmit = (id, command) => byId(id).addEventListener("submit", (event) => {
  event.preventDefault();
  command();
});

function goToTyped() {
  const round = Number(byId("round").value.replace(/[,_ ]/g, ""));
  if (!Number.isInteger(round) || round < 1) {
    return say("A round is a whole number from 1.");
  }

  // So that the arrow keys step on from there.
  byId("timeline").focus();
  return goTo(round);
}

function findPlayer() {
  const typed = byId("player").value;
  const exact = setup.players.indexOf(typed);
  const party =
    exact >= 0 ? exact : setup.players.findIndex((name) => name.toLowerCase().includes(typed.toLowerCase()));
  say(party < 0 ? `No player's name has "${typed}" in it.` : "");
  if (party >= 0) {
    select({ pane: state.panes.length - 1, party });
  }
}

/** @param {KeyboardEvent} event @returns {(() => unknown) | undefined} */
function commandOf({ key, shiftKey, target }) {
  const isOnTimeline = target === byId("timeline");
  const page = (/** @type {number} */ direction) => () =>
    goTo(direction * Math.max(direction * roundAt(shareOf(state.round) + direction / 20), direction * state.round + 1));
  const mark = MARKS[key.toLowerCase()];
  return mark ? () => jump(mark, shiftKey ? -1 : 1) : {
    "ArrowLeft": () => stepRounds(-1),
    "ArrowRight": () => stepRounds(1),
    ",": () => stepMessage(-1),
    ".": () => stepMessage(1),
    ...isOnTimeline && {
      ArrowDown: () => stepRounds(-1),
      ArrowUp: () => stepRounds(1),
      PageDown: page(-1),
      PageUp: page(1),
      Home: () => goTo(firstRound()),
      End: () => goTo(lastRound()),
    },
  }[key];
}

/** @param {KeyboardEvent} event */
function onKey(event) {
  const isTyping = event.target instanceof Element && event.target.matches("select, input:not([type=checkbox])");
  if (isTyping || event.ctrlKey || event.metaKey || event.altKey) {
    return;
  }
  const command = commandOf(event);
  if (command) {
    event.preventDefault();
    move(command);
  } else if (event.key === "k") {
    toggle();
  }
}

/** @param {PointerEvent} event */
function scrub(event) {
  if (event.buttons === 1 && roundUnder(event) !== state.round) {
    byId("timeline").setPointerCapture(event.pointerId);
    move(() => goTo(roundUnder(event)));
  }
}

function switchTheme() {
  const { dataset } = document.documentElement;
  const isDark = dataset.theme ? dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  dataset.theme = isDark ? "light" : "dark";
}

export function listen() {
  const moves = {
    "round-back": () => stepRounds(-1),
    "round-on": () => stepRounds(1),
    "message-back": () => stepMessage(-1),
    "message-on": () => stepMessage(1),
    "jump-back": () => jump(byId("mark").value, -1),
    "jump-on": () => jump(byId("mark").value, 1),
  };
  for (const [id, command] of Object.entries(moves)) {
    byId(id).addEventListener("click", () => move(command));
  }
  byId("play").addEventListener("click", toggle);
  byId("theme").addEventListener("click", switchTheme);
  byId("logarithmic").addEventListener("change", drawTimeline);
  byId("timeline").addEventListener("pointerdown", scrub);
  byId("timeline").addEventListener("pointermove", scrub);
  byId("panes").addEventListener("pointerdown", pause);
  onSubmit("go", () => move(goToTyped));
  onSubmit("search", findPlayer);
  addEventListener("keydown", onKey);
  addEventListener("resize", drawTimeline);
  byId("search").hidden = !isLarge;
  replace(byId("players"), isLarge ? setup.players.map((value) => html("option", { value })) : []);
}
