// Draws a large market as its arms with their loads.
import { counted, html, svg, whole } from "./dom.js";
import { blockingPairs, idOfArm, isStruck, nameOf, outcomeOf, platform, playerCount, setup } from "./market.js";
import { select, state } from "./state.js";

/** How often each number from 0 occurs. @param {number[]} numbers */
function tally(numbers) {
  /** @type {number[]} */
  const counts = [];
  for (const number of numbers.filter((each) => each >= 0)) {
    counts[number] = (counts[number] ?? 0) + 1;
  }
  return (/** @type {number} */ number) => counts[number] ?? 0;
}

/** @param {Pane} shown @param {number} pane Its place on the page. */
export function drawLoads({ frame, truth }, pane) {
  const [held, asked] = [tally(frame.matching), tally(frame.proposals)];
  const blocking = tally(blockingPairs(frame).map(([, arm]) => arm));
  const struck = tally(frame.messages.filter(isStruck).flatMap(({ from, to }) => to.flatMap((each) => [from, each])));
  const { party = -1 } = state.selection;

  /** @param {number} id @param {boolean} isOwn @param {(Node | false)[]} lines */
  const card = (id, isOwn, ...lines) => html("li", {}, html("button",
    {
      "type": "button",
      "class": isOwn ? "own" : undefined,
      "data-key": `party ${pane} ${id}`,
      "aria-pressed": party === id && state.selection.pane === pane,
      "click": () => select({ pane, party: id }),
    },
    html("b", {}, nameOf(id)),
    ...lines,
    struck(id) > 0 && html("span", { class: "bad" }, `✕ ${whole(struck(id))} struck`),
    frame.away.includes(id) && html("span", { class: "bad" }, "away")));

  const cards = truth.arms.map(({ capacity }, arm) => card(
    idOfArm(arm),
    frame.proposals[party] === arm,
    svg("svg", { "aria-hidden": true },
      svg("rect", { class: "seat", width: "100%", height: 8 }),
      svg("rect", { class: "seat taken", width: `${capacity ? 100 * held(arm) / capacity : 0}%`, height: 8 })),
    html("span", {}, `${whole(held(arm))} of ${counted(capacity, "seat")}`),
    html("span", { class: "faint" },
      `${whole(asked(arm))} asked${blocking(arm) ? `, ${whole(blocking(arm))} block` : ""}`),
    frame.proposals[party] === arm
      && html("strong", {}, `← ${nameOf(party)}: ${outcomeOf(frame, party)}`)));
  const matched = frame.matching.filter((arm) => arm >= 0).length;
  const away = frame.away.filter((id) => id < playerCount).length;
  return [
    html("p", {}, `${whole(matched)} of ${counted(playerCount, "player")} hold a seat.`,
      away > 0 && html("span", { class: "bad" }, ` ${whole(away)} away.`)),
    html("ul", { "class": "loads", "data-key": `loads ${pane}` }, ...cards, setup.hasPlatform && card(platform, false)),
  ];
}
