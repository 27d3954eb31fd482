// @ts-check
// The tree. It holds only what is open, and of a long list only a window.

import { ask, orNull } from "./api.js";
import { byId, grouped, nodeName, span } from "./dom.js";
import { Rows, buttonRow } from "./rows.js";

/** @typedef {import("./api.js").NodeRow} NodeRow @typedef {import("./rows.js").Row} Row */

const STEP = 100;
/** A window that would grow past this slides. */
const WIDEST = 500;

export class TreePane {
  #rows = new Rows(byId("tree"));
  /** @type {Map<string, import("./api.js").Children>} By the id of each open node. */
  #open = new Map();
  /** @type {?import("./api.js").Path} A deep node is shown from an ancestor, not the root. */
  #path = null;
  #reveals = 0;
  #onSelect;

  /** @param {(id: string) => unknown} onSelect */
  constructor(onSelect) {
    this.#onSelect = onSelect;
  }

  /** Opens the way to a node, and puts the cursor on it. @param {string} id */
  async reveal(id) {
    const turn = ++this.#reveals;
    const path = await ask("path", { node: id });
    const parents = [path.top.id, ...path.way.map(([node]) => node)];
    await Promise.all(
      path.way.map(([child, place], level) => {
        const isListed = this.#open.get(parents[level])?.rows.some((row) => row.id === child);
        return isListed || this.#load(parents[level], Math.max(0, place - STEP / 2), STEP);
      }),
    );
    if (path.way.length === 0) await this.#load(id, 0, STEP).catch(orNull);
    if (turn !== this.#reveals) return;
    this.#path = path;
    this.#show(id);
  }

  /** Loads again all that is open, and forgets the nodes that have gone. */
  async refresh() {
    await Promise.all(
      [...this.#open].map(async ([id, { from, rows }]) => {
        const loaded = await this.#load(id, from, Math.max(STEP, rows.length)).catch(orNull);
        if (!loaded) this.#open.delete(id);
      }),
    );
    this.#show();
  }

  /** @param {string} node @param {number} from @param {number} count @returns {Promise<true>} */
  async #load(node, from, count) {
    this.#open.set(node, await ask("children", { node, from, count }));
    return true;
  }

  /** @param {string} id */
  async #toggle(id) {
    if (!this.#open.delete(id)) await this.#load(id, 0, STEP);
    this.#show();
  }

  /** @param {string} id @param {number} from @param {number} to @param {number} place
   *   The child that gets the cursor. */
  async #widen(id, from, to, place) {
    await this.#load(id, from, to - from);
    const child = this.#open.get(id)?.rows[place - from]?.id;
    this.#show(child);
    if (child) this.#onSelect(child);
  }

  /** @param {string} [cursor] */
  #show(cursor) {
    if (!this.#path) return;
    const { top, above } = this.#path;
    /** @type {Row[]} */
    const rows = [];
    if (above) rows.push(buttonRow("above", 0, "↑ nodes above", () => (location.hash = above)));
    this.#list(top, 0, rows);
    this.#rows.show(rows, cursor);
  }

  /** @param {NodeRow} node @param {number} level @param {Row[]} rows */
  #list(node, level, rows) {
    const { id, holder, index } = node;
    const children = this.#open.get(id);
    const opens = children ? children.total > 0 : node.hasChildren;
    const label = holder && `${holder}${index === null ? "" : `[${index}]`} `;
    rows.push({
      key: id,
      level,
      contents: [span("muted", label), ...nodeName(node)],
      visit: () => this.#onSelect(id),
      ...(opens && { isOpen: !!children, toggle: () => this.#toggle(id) }),
    });
    if (!children) return;
    const { from, total } = children;
    const to = from + children.rows.length;
    if (from > 0) {
      const start = Math.max(0, from - STEP);
      const widen = () => this.#widen(id, start, Math.min(to, start + WIDEST), from - 1);
      rows.push(buttonRow(`${id}<`, level + 1, `… ${grouped(from)} earlier`, widen));
    }
    for (const child of children.rows) this.#list(child, level + 1, rows);
    if (to < total) {
      const widen = () => this.#widen(id, Math.max(from, to + STEP - WIDEST), to + STEP, to);
      rows.push(buttonRow(`${id}>`, level + 1, `… ${grouped(total - to)} more`, widen));
    }
    if (total - to > STEP) {
      const jump = () => this.#widen(id, total - STEP, total, total - 1);
      rows.push(buttonRow(`${id}$`, level + 1, "↓ to the last", jump));
    }
  }
}
