// What the selected participant knows, beside the truth; or what the selected message says.
import { amount, counted, html, svg, whole } from "./dom.js";
import {
  armName, blockingPairs, concerns, describe, holdersOf, idOfArm, isStruck, nameOf, outcomeOf, platform, playerCount,
  some, titleOf,
} from "./market.js";
import { currentMessage, state } from "./state.js";

const MOST_MESSAGES = 10;
const SCALE = 84;

/** @param {string[][]} facts */
const definitions = (facts) =>
  html("dl", {}, ...facts.flatMap(([term, value]) => [html("dt", {}, term), html("dd", {}, value)]));

/**
 * A row for each partner that it would take.
 * @param {LocalState | undefined} own
 * @param {number[]} truth Its true means.
 * @param {number} firstPartner The number on the page of partner 0.
 */
function estimates(own, truth, firstPartner) {
  const top = Math.max(...truth);
  const xOf = (/** @type {number} */ value) => Math.min(SCALE, Math.max(0, SCALE * (0.2 + 0.6 * value / top)));
  const rows = truth.flatMap((mean, partner) => {
    const [count, estimate] = [own?.counts?.[partner], own?.means?.[partner] ?? 0];
    const radius = own?.width === undefined ? undefined : count ? own.width / Math.sqrt(count) : Infinity;
    const bounds = radius === undefined ? "" : count ? ` ± ${amount(radius)}` : " ± ∞";
    const [left, right] = [xOf(estimate - (radius ?? 0)), xOf(estimate + (radius ?? 0))];
    return mean === 0 ? [] : [html("tr", {},
      html("th", { scope: "row" }, nameOf(firstPartner + partner)),
      html("td", {}, count === undefined ? "" : whole(count)),
      html("td", {}, count === undefined ? "" : `${count ? amount(estimate) : "?"}${bounds}`),
      html("td", {}, svg("svg", { "width": SCALE, "height": 16, "aria-hidden": true },
        Boolean(count || radius) && svg("line", { class: "interval", x1: left - 1, x2: right + 1, y1: 13, y2: 13 }),
        svg("path", { class: "truth", d: `M${xOf(mean)} 0l5 6l-5 6l-5 -6z` }))),
      html("td", { class: "hidden-truth" }, `◆ ${amount(mean)}`))];
  });
  const heads = [firstPartner ? "arm" : "player", "samples", own?.width === undefined ? "mean" : "bounds"];
  return html("div",
    { "class": "scroll", "tabindex": 0, "role": "group", "aria-label": "Estimates", "data-key": "estimates" },
    html("table", {},
      html("thead", {}, html("tr", {},
        ...heads.map((head) => html("th", { scope: "col" }, head)),
        html("th", { scope: "col", colspan: 2 }, "true mean (hidden)"))),
      html("tbody", {}, ...rows)));
}

/** @param {Pane} shown @param {number} player */
function ofPlayer({ frame, truth }, player) {
  const asked = frame.proposals[player];
  return {
    summary: asked < 0 ? "It sits out." : `Its proposal to ${armName(asked)} is ${outcomeOf(frame, player)}.`,
    table: estimates(frame.states[player], truth.means[player], playerCount),
    known: [],
    hidden: [
      ["optimal arm", armName(truth.optimal[player])],
      ["pessimal arm", armName(truth.pessimal[player])],
      ["regret so far", amount(frame.regret[player])],
      ["blocks with", some(blockingPairs(frame).filter(([own]) => own === player).map(([, arm]) => armName(arm)))],
    ],
  };
}

/** @param {Pane} shown @param {number} arm */
function ofArm({ frame, truth }, arm) {
  const { capacity, tiers, means, isResponsive } = truth.arms[arm];
  const holders = holdersOf(frame, arm);
  const ranking = tiers ? [["ranking", some(tiers.map((tier) => tier.map(nameOf).join(" = ")))]] : [];
  return {
    summary:
      `It has ${counted(capacity, "seat")}, and accepts ${holders.length ? some(holders.map(nameOf)) : "nobody"}.`,
    table: means && estimates(frame.states[idOfArm(arm)], means, 0),
    known: means ? [] : [...ranking, ...isResponsive ? [] : [["choice", "by quotas, sets or a plug-in"]]],
    hidden: [
      ...means ? ranking : [],
      ["blocks with", some(blockingPairs(frame).filter(([, own]) => own === arm).map(([player]) => nameOf(player)))],
    ],
  };
}

/** Up to the message that the page has stepped to. @param {Pane} shown @param {number} id */
function lastMessages({ frame, before }, id) {
  const current = currentMessage();
  const end = current ? frame.messages.indexOf(current) + 1 || undefined : undefined;
  const messages = [...before?.messages ?? [], ...frame.messages.slice(0, end)].filter((each) => concerns(each, id));
  if (!messages.length) {
    return html("p", { class: "faint" }, "None in this round or the last.");
  }
  return html("ul", {}, ...messages.slice(-MOST_MESSAGES).map((message) => html(
    "li",
    { class: isStruck(message) ? "bad" : undefined },
    html("span", { class: "faint" }, `${whole(message.round)} `),
    describe(message.from === id ? message : { ...message, to: [id] }))));
}

export function drawInspector() {
  const { pane, party, message } = state.selection;
  const shown = state.panes[pane];
  const where = state.panes.length === 1 ? "" : pane ? ", with your edits" : ", in the original";
  if (message) {
    return [html("h2", {}, `Message: ${message.name}${where}`), html("p", {}, describe(message))];
  }
  if (party === undefined) {
    return [html("p", {}, "Select a participant to see what it knows, or a message to see what it says.")];
  }

  const { frame } = shown;
  const about =
    party < playerCount ? ofPlayer(shown, party) : party < platform ? ofArm(shown, party - playerCount) : undefined;
  const isAway = frame.away.includes(party);
  const decisions = frame.notes.filter((note) => note.who === party).map((note) => ["in this round", note.text]);
  const known = [...about?.known ?? [], ...frame.states[party]?.facts ?? [], ...decisions];
  return [
    html("h2", {}, `${titleOf(party)}${where}`),
    isAway ? html("p", { class: "bad" }, "It is away, and shows no state.") : about && html("p", {}, about.summary),
    !isAway && about && html("h3", {}, `What it knows as round ${whole(frame.round)} begins`),
    !isAway && about?.table,
    known.length > 0 && definitions(known),
    about && html("h3", {}, "Hidden from it"),
    about && definitions(about.hidden),
    html("h3", {}, "Its last messages"),
    lastMessages(shown, party),
  ];
}
