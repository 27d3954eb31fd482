// @ts-check
// An indented list with the keys of a tree view. Its owner says what the rows are.

import { make, span } from "./dom.js";

/**
 * @typedef {object} Row
 * @property {string} key
 * @property {number} level
 * @property {import("./dom.js").Content[]} contents
 * @property {boolean} [isOpen] Absent if it has nothing to open.
 * @property {() => unknown} [toggle]
 * @property {() => unknown} [visit] When the cursor comes to it.
 * @property {() => unknown} [activate] On Enter; without it, Enter toggles.
 * @property {boolean} [isButton] Whether a click activates it.
 */

export class Rows {
  /** @type {Row[]} */
  #rows = [];
  #cursor = 0;
  #element;

  /** @param {HTMLElement} element */
  constructor(element) {
    this.#element = element;
    element.addEventListener("keydown", (event) => this.#press(event));
    new ResizeObserver(() => this.#scrollToCursor("center")).observe(element, { box: "border-box" });
  }

  /** The cursor stays on its row, or in its place if that has gone.
   * @param {Row[]} rows @param {string} [cursorKey] Moves the cursor to this row. */
  show(rows, cursorKey) {
    const key = cursorKey ?? this.#rows[this.#cursor]?.key;
    const found = rows.findIndex((row) => row.key === key);
    this.#rows = rows;
    const fragment = new DocumentFragment();
    rows.forEach((row, index) => fragment.append(this.#render(row, index)));
    this.#element.replaceChildren(fragment);
    this.#mark(found >= 0 ? found : Math.max(0, Math.min(this.#cursor, rows.length - 1)));
    if (cursorKey) this.#scrollToCursor("center");
  }

  /** @param {Row} row @param {number} index @returns {HTMLElement} */
  #render(row, index) {
    const twist = span("twist");
    const element = make("div", "row", twist, ...row.contents);
    element.id = `${this.#element.id}-${index}`;
    element.role = "treeitem";
    element.ariaLevel = String(row.level + 1);
    if (row.isOpen !== undefined) element.ariaExpanded = String(row.isOpen);
    element.style.setProperty("--level", String(row.level));
    for (const link of element.querySelectorAll("a")) link.tabIndex = -1;
    element.addEventListener("click", (event) => {
      this.#moveTo(index);
      if (row.isButton) row.activate?.();
      else if (event.target === twist || event.detail === 2) row.toggle?.();
    });
    return element;
  }

  /** @param {number} index */
  #mark(index) {
    this.#element.children[this.#cursor]?.removeAttribute("aria-selected");
    this.#cursor = index;
    this.#element.children[index]?.setAttribute("aria-selected", "true");
    this.#element.setAttribute("aria-activedescendant", `${this.#element.id}-${index}`);
  }

  /** @param {ScrollLogicalPosition} block Where it goes if it is out of sight. */
  #scrollToCursor(block) {
    const twist = this.#element.children[this.#cursor]?.firstElementChild;
    if (!twist) return;
    const [own, view] = [twist.getBoundingClientRect(), this.#element.getBoundingClientRect()];
    if (own.top < view.top || own.bottom > view.bottom) twist.scrollIntoView({ block });
    const left = twist.getBoundingClientRect().left - view.left;
    if (left < 0 || left > view.width / 2) this.#element.scrollLeft += left - view.width / 4;
  }

  /** @param {number} index */
  #moveTo(index) {
    const row = this.#rows[index];
    if (!row || index === this.#cursor) return;
    this.#mark(index);
    row.visit?.();
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    const [rows, at] = [this.#rows, this.#cursor];
    const row = rows[at];
    if (!row || event.altKey || event.ctrlKey || event.metaKey) return;
    const parent = () => rows.slice(0, at).findLastIndex((other) => other.level < row.level);
    /** @type {Record<string, (() => unknown) | undefined>} */
    const actions = {
      ArrowDown: () => this.#moveTo(at + 1),
      ArrowUp: () => this.#moveTo(at - 1),
      PageDown: () => this.#moveTo(Math.min(at + 20, rows.length - 1)),
      PageUp: () => this.#moveTo(Math.max(at - 20, 0)),
      Home: () => this.#moveTo(0),
      End: () => this.#moveTo(rows.length - 1),
      ArrowRight: () => (row.isOpen ? this.#moveTo(at + 1) : row.toggle?.()),
      ArrowLeft: () => (row.isOpen ? row.toggle?.() : this.#moveTo(parent())),
      Enter: () => (row.activate ?? row.toggle)?.(),
      " ": () => (row.toggle ?? row.activate)?.(),
    };
    const action = actions[event.key];
    if (!action) return;
    event.preventDefault();
    action();
    this.#scrollToCursor("nearest");
  }
}

/** @param {string} key @param {number} level @param {string} text @param {() => unknown} activate
 * @returns {Row} */
export function buttonRow(key, level, text, activate) {
  return { key, level, contents: [span("more", text)], activate, isButton: true };
}
