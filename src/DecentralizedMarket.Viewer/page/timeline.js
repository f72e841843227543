// The whole run along one axis: regret, what can be jumped to, and the monitors' verdicts.
import { amount, byId, clip, replace, svg, whole } from "./dom.js";
import { setup } from "./market.js";
import { source } from "./source.js";
import { firstRound, lastRound, lead, state } from "./state.js";

const LEFT = 170;
const RIGHT = 24;
const PLOT = 64;
const ROW = 14;

const timeline = byId("timeline");
const isLogarithmic = () => byId("logarithmic").checked;
const scaled = (/** @type {number} */ round) => (isLogarithmic() ? Math.log(round) : round - 1);
const length = () => Math.max(100, timeline.clientWidth - LEFT - RIGHT);
const xOf = (/** @type {number} */ round) => LEFT + length() * scaled(round) / (scaled(setup.horizon) || 1);

/** @param {number} share Of the axis, from 0 to 1. */
export function roundAt(share) {
  const along = Math.min(1, Math.max(0, share)) * scaled(setup.horizon);
  return Math.round(isLogarithmic() ? Math.exp(along) : along + 1);
}

/** @param {number} round */
export const shareOf = (round) => (xOf(round) - LEFT) / length();

/** @param {PointerEvent} event */
export const roundUnder = (event) => roundAt((event.clientX - timeline.getBoundingClientRect().left - LEFT) / length());

/** @param {string} text @param {number} y */
const label = (text, y) =>
  svg("text", { "class": "faint", "x": LEFT - 8, "y": y + 4, "text-anchor": "end" }, clip(text, 26));

/** @param {string} kind @param {number} from @param {number} to @param {number} y */
const bar = (kind, from, to, y) =>
  svg("line", { class: kind, x1: xOf(from), x2: Math.max(xOf(to), xOf(from) + 3), y1: y, y2: y });

/** @param {string} kind @param {number} round @param {number} height */
const upright = (kind, round, height) =>
  svg("line", { class: kind, x1: xOf(round), x2: xOf(round), y1: 0, y2: height });

function curves() {
  const values = state.panes.flatMap((pane) => pane.overview.regret.map((point) => point.regret));
  const [low, high] = [Math.min(0, ...values), Math.max(0, ...values)];
  const yOf = (/** @type {number} */ regret) => PLOT - (PLOT - 8) * (regret - low) / (high - low || 1);
  return [
    label(amount(high), 8),
    label(`greatest ${setup.regret} regret`, PLOT / 2 - 2),
    state.panes.length > 1 && label("(dashed: the original)", PLOT / 2 + 12),
    label(amount(low), PLOT - 2),
    bar("axis", 1, setup.horizon, yOf(0)),
    ...state.panes.map((pane) => svg("polyline", {
      class: pane === lead() ? "curve" : "curve original",
      fill: "none",
      points: pane.overview.regret.map(({ round, regret }) => `${xOf(round)},${yOf(regret)}`).join(" "),
    })),
  ];
}

/** @param {Overview} overview @returns {((y: number) => (Node | false)[])[]} */
function rows({ marks, monitors, lastRound: end }) {
  return [
    ...["decision", "phase", "fault"].map((mark) => (/** @type {number} */ y) => [
      label(`${mark}s`, y),
      svg("path", { class: "tick", d: marks[mark].map((round) => `M${xOf(round)} ${y - 4}v8`).join("") }),
    ]),
    ...monitors.map(({ name, verdict, round = 1 }) => (/** @type {number} */ y) => [
      label(`${name} ${{ holds: "✓", violated: "✕", undecided: "?" }[verdict]}`, y),
      verdict === "violated" && bar("holds", 1, Math.max(1, round), y),
      bar(verdict, Math.max(1, round), Math.max(1, end), y),
    ]),
  ];
}

/** @param {number} y */
function ticks(y) {
  const rounds = isLogarithmic()
    ? Array.from({ length: Math.floor(Math.log10(setup.horizon) + 1e-9) + 1 }, (_, power) => 10 ** power)
    : [...new Set([0, 0.25, 0.5, 0.75, 1].map((share) => Math.max(1, Math.round(share * setup.horizon))))];
  return rounds.flatMap((round) => [
    upright("axis", round, y - 10),
    svg("text", { "class": "faint", "x": xOf(round), y, "text-anchor": shareOf(round) > 0.97 ? "end" : "middle" },
      whole(round)),
  ]);
}

export function drawTimeline() {
  const { overview } = lead();
  const lines = rows(overview);
  const bottom = PLOT + ROW * (lines.length + 1) - 4;
  const [from, to] = source.window ?? [];
  replace(timeline, [svg("svg", { "width": "100%", "height": bottom + 14, "aria-hidden": true },
    from !== undefined && to !== undefined
      && svg("rect", { class: "window", x: xOf(from), width: xOf(to) - xOf(from) + 1, height: bottom }),
    ...ticks(bottom + 10),
    upright("now", state.round, bottom),
    ...curves(),
    ...lines.flatMap((row, place) => row(PLOT + ROW * (place + 1))),
    overview.partsAt !== undefined && upright("parting", overview.partsAt, bottom))]);
  timeline.ariaValueMin = `${firstRound()}`;
  timeline.ariaValueMax = `${lastRound()}`;
  timeline.ariaValueNow = `${state.round}`;
  timeline.ariaValueText = `Round ${whole(state.round)}`;
}
