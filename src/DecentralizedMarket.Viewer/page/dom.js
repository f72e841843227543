// Builds elements. Text only ever goes into text nodes and attributes, so a name cannot become markup.

/** @typedef {Node | string | false | undefined} Child */
/** @typedef {Record<string, string | number | boolean | undefined | ((event: any) => unknown)>} Attributes */

/**
 * @template {Element} T
 * @param {T} element
 * @param {Attributes} attributes A function listens to the event of that name.
 * @param {Child[]} children
 */
function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") {
      element.addEventListener(name, value);
    } else if (value !== undefined) {
      element.setAttribute(name, String(value));
    }
  }
  replace(element, children);
  return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
export const html = (tag, attributes = {}, ...children) => filled(document.createElement(tag), attributes, children);

/**
 * @param {string} tag
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
export const svg = (tag, attributes = {}, ...children) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

/** @param {Element} parent @param {Child[]} children */
export function replace(parent, children) {
  parent.replaceChildren(...children.filter((child) => child !== false && child !== undefined));
}

/** @param {string} id */
export const byId = (id) => /** @type {HTMLInputElement} */ (document.getElementById(id));

/** Draws again, and keeps the focus and the scrolling of the elements that have a data-key. @param {() => void} draw */
export function keepingPlace(draw) {
  const keyed = () => /** @type {HTMLElement[]} */ ([...document.querySelectorAll("[data-key]")]);
  const focused = document.activeElement?.getAttribute("data-key");
  const tops = new Map(keyed().filter((each) => each.scrollTop).map((each) => [each.dataset.key, each.scrollTop]));
  draw();
  for (const element of keyed()) {
    if (tops.has(element.dataset.key)) {
      element.scrollTop = tops.get(element.dataset.key) ?? 0;
    }
    if (element.dataset.key === focused) {
      element.focus({ preventScroll: true });
    }
  }
}

/** @param {number} number */
export const whole = (number) => number.toLocaleString("en-US");

/** @param {number} number */
export const amount = (number) => number.toLocaleString(
  "en-US", Math.abs(number) >= 100 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 3 });

/** @param {number} count @param {string} noun */
export const counted = (count, noun) => `${whole(count)} ${noun}${count === 1 ? "" : "s"}`;

/** @param {string} text @param {number} most */
export const clip = (text, most) => ([...text].length > most ? `${[...text].slice(0, most - 1).join("")}…` : text);
