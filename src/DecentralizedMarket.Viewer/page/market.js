// Who takes part, and the words for their messages.
import { counted, whole } from "./dom.js";
import { source } from "./source.js";

const MOST_DRAWN = 30;
const MOST_NAMED = 3;
const MOST_LISTED = 30;

export const setup = await source.setup();
export const playerCount = setup.players.length;
export const platform = playerCount + setup.arms.length;
export const clock = platform + 1;

/** Whether the participants are too many to draw one by one. */
export const isLarge = platform > MOST_DRAWN;

/** A sign and a word for each fate but that of arriving as sent. @type {Record<string, [string, string]>} */
export const FATES = {
  "dropped": ["✕", "lost"],
  "unheard": ["✕", "lost, its receiver is away"],
  "delayed": ["◷", "held back"],
  "arrived-late": ["◷", "late"],
  "duplicated": ["×2", "repeated"],
  "corrupted": ["≠", "falsified"],
};

/** The fates of a message that does not arrive in this round. */
export const UNDELIVERED = ["dropped", "unheard", "delayed"];

/** @param {number} arm */
export const idOfArm = (arm) => playerCount + arm;

/** @param {number} arm Negative for none. */
export const armName = (arm) => setup.arms[arm] ?? "none";

/** @param {number} id */
export const nameOf = (id) =>
  setup.players[id] ?? setup.arms[id - playerCount] ?? (id === clock ? "clock" : "platform");

/** @param {number} id */
export const titleOf = (id) => `${id < playerCount ? "Player" : id < platform ? "Arm" : "The"} ${nameOf(id)}`;

/** @param {number[]} ids */
export const namesOf = (ids) => (ids.length > MOST_NAMED
  ? counted(ids.length, ids.every((id) => id < playerCount) ? "player" : "receiver")
  : ids.map(nameOf).join(", "));

/** @param {string[]} names */
export const some = (names) => names.slice(0, MOST_LISTED).join(", ")
  + (names.length > MOST_LISTED ? ` and ${whole(names.length - MOST_LISTED)} more` : names.length ? "" : "none");

/** @param {Message} message */
export const isStruck = (message) => message.fate !== "delivered";

/** @param {Message} message @param {number | undefined} id */
export const concerns = (message, id) => id !== undefined && (message.from === id || message.to.includes(id));

/** @param {Message} message */
export function describe(message) {
  const when = message.pass ? `${message.round ? "" : "before round 1, "}pass ${message.pass}: ` : "";
  const late = message.fate === "arrived-late" ? `, from round ${whole(message.sent)}` : "";
  const fate = isStruck(message) ? ` ${FATES[message.fate].join(" ")}${late}` : "";
  return `${when}${nameOf(message.from)} → ${namesOf(message.to)}: ${message.text}${fate}`;
}

/** What has become of a player's proposal, in words. @param {Frame} frame @param {number} player */
export function outcomeOf(frame, player) {
  const fate = frame.messages
    .find(({ kind, from, sent }) => kind === "proposal" && from === player && sent === frame.round)?.fate ?? "";
  return frame.matching[player] >= 0 ? "accepted" : UNDELIVERED.includes(fate) ? FATES[fate][1] : "rejected";
}

/** @param {Frame} frame @param {number} arm */
export const holdersOf = (frame, arm) => frame.matching.flatMap((own, player) => (own === arm ? [player] : []));

/** Each as a player and an arm. @param {Frame} frame */
export const blockingPairs = (frame) =>
  Array.from({ length: frame.blocking.length / 2 }, (_, pair) => frame.blocking.slice(2 * pair, 2 * pair + 2));
