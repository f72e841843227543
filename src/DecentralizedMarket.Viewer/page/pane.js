// One run at the page's round: its verdicts, its market and its messages.
import { drawBoard } from "./board.js";
import { counted, html, whole } from "./dom.js";
import { drawLoads } from "./loads.js";
import { armName, describe, isLarge, isStruck, nameOf, some } from "./market.js";
import { currentMessage, listed, select, state } from "./state.js";

const MOST_LISTED = 200;
const MOST_NOTES = 6;

/** @param {NonNullable<Overview["stop"]>} stop @param {Frame} frame */
function drawStop({ round, recommendation, isStable }, frame) {
  const pairs = some(recommendation.map((arm, player) => `${nameOf(player)}: ${armName(arm)}`));
  const outcome = `, and recommends ${isStable ? "a stable" : "an unstable"} matching (${pairs})`;
  return html("li", { class: "stop" }, `It stops after round ${whole(round)}${frame.round < round ? "" : outcome}.`);
}

/** The monitors' verdicts as they stand in the pane's round. @param {Pane} shown */
export function drawVerdicts({ overview, frame }) {
  if (!overview.monitors.length) {
    return [html("li", { class: overview.failure ? "bad" : "faint" },
      overview.failure ?? "The verdicts come at the end of the run.")];
  }
  const verdicts = overview.monitors.map(({ name, verdict, round = 0, what }) => {
    if (verdict !== "violated") {
      return html("li", { class: "faint", title: what }, verdict === "holds" ? `✓ ${name}` : `? ${name}: undecided`);
    }
    return frame.round < round
      ? html("li", {}, `✓ ${name}, until round ${whole(round)}`)
      : html("li", { class: "bad" }, `✕ ${name}: violated in round ${whole(round)}: ${what}`);
  });
  return [...verdicts, overview.stop && drawStop(overview.stop, frame)];
}

/** @param {Frame} frame @param {number} pane */
function drawMessages(frame, pane) {
  const messages = listed(frame);
  const marked = state.selection.message ?? currentMessage();
  const first = Math.max(0, (marked ? messages.indexOf(marked) : 0) - MOST_LISTED + 1);
  const shown = messages.slice(first, first + MOST_LISTED);
  const left = messages.length - shown.length;
  return [
    html("h3", {}, isLarge ? "Struck messages, and those of the selected participant" : "Messages"),
    html("ol", { "class": "messages", "data-key": `messages ${pane}` }, ...shown.map((message, place) => html("li", {},
      html("button",
        {
          "type": "button",
          "class": isStruck(message) ? "bad" : undefined,
          "data-key": `message ${pane} ${first + place}`,
          "aria-current": message === marked,
          "click": () => select({ pane, message }),
        },
        describe(message))))),
    !messages.length && html("p", { class: "faint" }, "None."),
    left > 0 && html("p", { class: "faint" }, `${whole(left)} more; step by message to reach them.`),
    frame.omitted > 0 && html("p", { class: "bad" }, `${whole(frame.omitted)} more are past the limit for a round.`),
  ];
}

/** @param {Pane} shown @param {number} pane Its place on the page. @param {number} duration Of the movement. */
export function drawPane(shown, pane, duration) {
  const { frame } = shown;
  const name = state.panes.length === 1 ? "Round" : pane ? "With your edits, round" : "The original, round";
  const pairs = frame.blocking.length / 2;
  const skipped = frame.round - frame.previous - 1;
  const notes = frame.notes.slice(0, MOST_NOTES).map(({ who, text }) => `${nameOf(who)} ${text}`);
  const more = frame.notes.length - notes.length;
  return html("section", { "aria-label": pane ? "With your edits" : "The original run" },
    html("h2", {}, `${name} ${whole(frame.round)}: `,
      frame.stable ? "stable" : `unstable${pairs ? `, ${counted(pairs, "blocking pair")}` : ""}`),
    html("ul", { class: "verdicts" }, ...drawVerdicts(shown)),
    skipped > 0 && html("p", {}, `A leap has skipped the ${counted(skipped, "round")} before this one.`),
    frame.since === frame.round && frame.round > 1 && html("p", { class: "bad" }, "The market changes in this round."),
    ...isLarge ? drawLoads(shown, pane) : drawBoard(shown, pane, currentMessage(), duration),
    notes.length > 0 && html("p", {}, `${notes.join("; ")}${more ? `; and ${whole(more)} more` : ""}.`),
    ...drawMessages(frame, pane));
}
