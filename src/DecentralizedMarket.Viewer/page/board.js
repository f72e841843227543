// Draws a small market: players on the left, arms on the right, and the messages between them.
import { counted, html, svg } from "./dom.js";
import {
  FATES, UNDELIVERED, blockingPairs, clock, describe, holdersOf, idOfArm, isStruck, nameOf, platform, playerCount,
  setup, titleOf,
} from "./market.js";
import { select, state } from "./state.js";

const WIDTH = 560;
const BOX = 124;
const MOST_SEATS = 8;
const MOST_TOKENS = 400;
const ROWS = Math.max(playerCount, setup.arms.length);
const TOP = setup.hasPlatform ? 44 : 4;
const ROW = Math.max(30, Math.min(68, 400 / ROWS));
const ARM_ROW = ROW * ROWS / setup.arms.length;
const HEIGHT = TOP + ROW * ROWS + 30;

/** @typedef {{ x: number, y: number }} Point */

/** Where a participant's messages leave and arrive. @param {number} id @returns {Point} */
function anchor(id) {
  if (id >= platform) {
    return { x: WIDTH / 2, y: id === clock ? HEIGHT - 26 : 32 };
  }
  return id < playerCount
    ? { x: BOX + 4, y: TOP + ROW * ROWS * (id + 0.5) / playerCount }
    : { x: WIDTH - BOX - 4, y: TOP + ARM_ROW * (id - playerCount + 0.5) };
}

/**
 * The points along a way, for shares from 0 to 1. One within a side bulges into the middle.
 * @param {number} from @param {number} to @param {number} bend
 */
function way(from, to, bend) {
  const [start, end] = [anchor(from), anchor(to)];
  const bulge = start.x === end.x ? Math.sign(WIDTH / 2 - start.x) * (60 + Math.abs(start.y - end.y) / 3) : 0;
  return (/** @type {number} */ share) => ({
    x: start.x + (end.x - start.x) * share + 2 * bulge * share * (1 - share),
    y: start.y + (end.y - start.y) * share + 4 * bend * share * (1 - share),
  });
}

/** @param {Message} message */
const reachOf = (message) => (UNDELIVERED.includes(message.fate) ? 0.6 : 1);

/** An answer goes its own way, so that it does not hide the proposal. @param {Message} message */
const bendOf = (message) => (message.kind === "proposal" ? 0 : message.from < playerCount ? -10 : 10);

/**
 * @param {(share: number) => Point} along
 * @param {{ kind: string, reach?: number, sign?: string, hasHead?: boolean }} look
 */
function link(along, { kind, reach = 1, sign, hasHead = false }) {
  const points = Array.from({ length: 13 }, (_, step) => along(reach * step / 12));
  const d = `M${points.map(({ x, y }) => `${x.toFixed(1)} ${y.toFixed(1)}`).join("L")}`;
  const [before, tip] = points.slice(-2);
  const turn = Math.atan2(tip.y - before.y, tip.x - before.x) * 180 / Math.PI;
  const at = along(reach < 1 ? reach : kind === "blocking" ? 0.2 : 0.75);
  return svg("g", { class: `link ${kind}` },
    svg("path", { class: "target", d }),
    svg("path", { class: "line", d }),
    hasHead
      && svg("path", { class: "head", d: "M2 0l-11 -5v10z",
        transform: `translate(${tip.x} ${tip.y}) rotate(${turn})` }),
    sign && svg("text", { "x": at.x, "y": at.y + 5, "text-anchor": "middle" }, sign));
}

/** @param {Message} message @param {number} pane @param {string} kind */
function arrows(message, pane, kind) {
  return message.to.map((to) => {
    const reach = reachOf(message);
    const sign = isStruck(message) ? FATES[message.fate][0] : kind === "rejected" ? "no" : undefined;
    const look = { kind: `message ${isStruck(message) ? "struck" : kind}`, reach, sign, hasHead: reach === 1 };
    const arrow = link(way(message.from, to, bendOf(message)), look);
    arrow.append(svg("title", {}, describe(message)));
    arrow.addEventListener("click", () => select({ pane, message }));
    return arrow;
  });
}

/**
 * The proposals with their outcomes, whatever a fault struck, and the blocking pairs.
 * @param {Frame} frame @param {number} pane
 */
function wholeRound(frame, pane) {
  const outcome = (/** @type {Message} */ { from }) => (frame.matching[from] >= 0 ? "accepted" : "rejected");
  return [
    ...blockingPairs(frame)
      .map(([player, arm]) => link(way(player, idOfArm(arm), -16), { kind: "blocking", sign: "!" })),
    ...frame.messages.filter((message) => message.kind === "proposal" || isStruck(message))
      .flatMap((message) => arrows(message, pane, outcome(message))),
  ];
}

/** Sends a dot along each message, step after step. @param {Message[]} messages @param {number} duration */
function tokens(messages, duration) {
  const steps = [...new Set(messages.map((message) => `${message.round} ${message.step}`))];
  return messages.flatMap((message) => message.to.map((to) => ({ message, to }))).slice(0, MOST_TOKENS)
    .map(({ message, to }) => {
      const along = way(message.from, to, bendOf(message));
      const token = svg("circle", { class: "token", r: message.kind === "observation" ? 2.5 : 5 });
      const places = [0, 0.25, 0.5, 0.75, 1].map((share) => along(share * reachOf(message)));
      token.animate(places.map(({ x, y }) => ({ opacity: 1, transform: `translate(${x}px, ${y}px)` })), {
        duration: duration / steps.length,
        delay: duration * steps.indexOf(`${message.round} ${message.step}`) / steps.length,
      });
      return token;
    });
}

/** @param {number} taken @param {number} capacity @param {number} x @param {number} y */
const seats = (taken, capacity, x, y) => (capacity > MOST_SEATS || capacity === 0
  ? [svg("text", { class: "faint", x, y: y + 8 }, `${taken} of ${counted(capacity, "seat")}`)]
  : Array.from({ length: capacity }, (_, seat) =>
    svg("rect", { class: seat < taken ? "seat taken" : "seat", x: x + 13 * seat, y, width: 9, height: 8 })));

/** @param {number} id @param {Pane} shown @param {number} pane @param {boolean} isAnswered */
function participant(id, { frame, truth }, pane, isAnswered) {
  const arm = truth.arms[id - playerCount];
  const isAway = frame.away.includes(id);
  const taken = arm && isAnswered ? holdersOf(frame, id - playerCount).length : 0;
  const height = arm ? Math.min(40, ARM_ROW - 2) : 26;
  const x = id < playerCount ? 4 : arm ? WIDTH - BOX - 4 : (WIDTH - BOX) / 2;
  const y = anchor(id).y - (id === platform ? height : height / 2);
  const choose = () => select({ pane, party: id });
  return svg("g",
    {
      "class": isAway ? "party away" : "party",
      "role": "button",
      "tabindex": 0,
      "data-key": `party ${pane} ${id}`,
      "aria-label": `${titleOf(id)}${isAway ? ", away" : arm ? `, ${taken} of ${counted(arm.capacity, "seat")}` : ""}`,
      "aria-pressed": state.selection.party === id && state.selection.pane === pane,
      "click": choose,
      "keydown": (/** @type {KeyboardEvent} */ event) => {
        if (event.key === "Enter" || event.key === " ") {
          event.preventDefault();
          choose();
        }
      },
    },
    svg("title", {}, nameOf(id)),
    svg("rect", { x, y, width: BOX, height, rx: id < playerCount ? 13 : 3 }),
    svg("foreignObject", { x: x + 10, y: y + (arm ? height / 2 - 15 : 4), width: BOX - (isAway ? 50 : 18), height: 19 },
      html("div", { class: "name" }, nameOf(id))),
    isAway && svg("text", { "class": "faint", "x": x + BOX - 8, "y": y + 17, "text-anchor": "end" }, "away"),
    ...arm ? seats(taken, arm.capacity, x + 10, y + height / 2 + 4) : []);
}

/**
 * @param {Pane} shown
 * @param {number} pane Its place on the page.
 * @param {Message | undefined} current The message that the page has stepped to, in this run or the other.
 * @param {number} duration Of the movement, in milliseconds; 0 for none.
 */
export function drawBoard(shown, pane, current, duration) {
  const { frame } = shown;
  const inStep = frame.messages.filter((each) => each.round === current?.round && each.step === current.step);
  const place = current ? inStep.indexOf(current) : -1;
  const kindOf = (/** @type {Message} */ message) =>
    (message === current ? "current" : message.accepted === false ? "rejected" : "");
  const links = current
    ? (place < 0 ? inStep : inStep.slice(0, place + 1)).flatMap((message) => arrows(message, pane, kindOf(message)))
    : wholeRound(frame, pane);
  const moving = !current ? frame.messages : place < 0 ? [] : [current];
  const isAnswered = !current || (current.round > 0 && current.step > 1);
  const ids = Array.from({ length: setup.hasPlatform ? clock : platform }, (_, id) => id);
  return [
    svg("svg", { "class": "board", "viewBox": `0 0 ${WIDTH} ${HEIGHT}`, "role": "group", "aria-label": "The market" },
      ...links,
      frame.messages.some((message) => message.to[0] === clock)
        && svg("text", { "class": "faint", "x": WIDTH / 2, "y": HEIGHT - 10, "text-anchor": "middle" }, "clock"),
      ...ids.map((id) => participant(id, shown, pane, isAnswered)),
      ...duration ? tokens(moving, duration) : []),
    html("p", { class: "legend" },
      "━ accepted · ┈ no: rejected · ! blocking pair · ■ seat taken · ✕ lost · ◷ late · ×2 repeated · ≠ falsified"),
  ];
}
