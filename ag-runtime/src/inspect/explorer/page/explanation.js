// @ts-check
// An explanation. The server keeps it, and gives the inputs of a step when that is opened.

import { ask, askPatiently } from "./api.js";
import { byId, grouped, linked, messageOf, span } from "./dom.js";
import { Rows, buttonRow } from "./rows.js";

/**
 * @typedef {import("./api.js").Step} Step
 * @typedef {import("./rows.js").Row} Row
 * @typedef {{step: Step, parent: ?Item, inputs: ?Item[]}} Item A step in one place of the outline.
 */

const PAGE = 100;
/** At first, levels are opened for as long as they fit in so many rows. */
const FIRST_ROWS = 16;

/** @param {Item} item @returns {boolean} Whether the same step is above it. */
function closesCycle({ step, parent }) {
  while (parent && parent.step.number !== step.number) parent = parent.parent;
  return parent !== null;
}

/** @param {Item} item @returns {boolean} */
function opens(item) {
  return item.step.inputs + item.step.rounds.length > 0 && !closesCycle(item);
}

export class ExplanationPane {
  #rows = new Rows(byId("explanation"));
  /** @type {Item[]} */
  #roots = [];
  #number = 0;
  #turn = 0;
  /** @type {?import("./api.js").Call} */
  #call = null;

  /** @param {import("./api.js").Call} call */
  async open(call) {
    byId("explanation-pane").hidden = false;
    byId("explanation").focus();
    this.#call = call;
    await this.refresh();
  }

  close() {
    this.#call = null;
    byId("explanation-pane").hidden = true;
  }

  async refresh() {
    if (!this.#call) return;
    const turn = ++this.#turn;
    this.#display([], null, "explaining…");
    try {
      const { explanation, failure } = await askPatiently("explain", this.#call);
      const roots = await this.#firstLevels(explanation);
      if (turn !== this.#turn) return;
      this.#number = explanation;
      this.#display(roots, failure, "");
    } catch (error) {
      if (turn === this.#turn) this.#display([], messageOf(error), "");
    }
  }

  /** @param {Item[]} roots @param {?string} failure @param {string} state */
  #display(roots, failure, state) {
    this.#roots = roots;
    Object.assign(byId("failure"), { textContent: failure, hidden: !failure });
    byId("explanation-state").replaceChildren(span("busy", state));
    this.#show();
  }

  /** @param {number} explanation @returns {Promise<Item[]>} */
  async #firstLevels(explanation) {
    const roots = await this.#fetch(explanation, null, 0);
    const [pending, opened] = [[...roots], new Set()];
    let rows = roots.length;
    for (const item of pending) {
      const { number, inputs, rounds } = item.step;
      const fits = !item.parent || rows + inputs + rounds.length <= FIRST_ROWS;
      if (!opens(item) || !fits || opened.has(number)) continue;
      opened.add(number);
      rows += inputs + rounds.length;
      item.inputs = await this.#fetch(explanation, item, 0);
      pending.push(...item.inputs);
    }
    return roots;
  }

  /** @param {number} explanation @param {?Item} parent @param {number} from
   * @returns {Promise<Item[]>} */
  async #fetch(explanation, parent, from) {
    const step = parent?.step.number ?? null;
    const steps = await ask("inputs", { explanation, step, from, count: PAGE });
    return steps.map((step) => ({ step, parent, inputs: null }));
  }

  /** @param {Item} item */
  async #loadMore(item) {
    const loaded = item.inputs ?? [];
    item.inputs = [...loaded, ...(await this.#fetch(this.#number, item, loaded.length))];
    this.#show();
  }

  /** @param {Item} item */
  async #toggle(item) {
    if (!item.inputs) return this.#loadMore(item);
    item.inputs = null;
    this.#show();
  }

  #show() {
    /** @type {Row[]} */
    const rows = [];
    for (const root of this.#roots) this.#list(root, "", 0, rows);
    this.#rows.show(rows);
  }

  /** @param {Item} item @param {string} above @param {number} level @param {Row[]} rows */
  #list(item, above, level, rows) {
    const { step, inputs } = item;
    const key = `${above}/${step.number}`;
    rows.push({
      key,
      level,
      contents: [
        span(step.minor ? "muted" : "lead", `${step.lead} `),
        linked([step.node]),
        step.failed ? span("failed", " failed") : step.value && span("", " = ", span("result", linked(step.value))),
        closesCycle(item) && span("round", "  ↺ cycle"),
        step.incomplete && span("round", "  … not explained in full"),
        Object.assign(span("origin", step.source.replace(/ at \S*[\\/]/g, " at ")), { title: step.source }),
      ],
      activate: () => (location.hash = step.node.node ?? ""),
      ...(opens(item) && { isOpen: !!inputs, toggle: () => this.#toggle(item) }),
    });
    if (!inputs) return;
    for (const [label, value] of step.rounds) {
      const contents = [span("round", `${label}: `), linked(value)];
      rows.push({ key: `${key} ${label}`, level: level + 1, contents });
    }
    for (const input of inputs) this.#list(input, key, level + 1, rows);
    if (inputs.length < step.inputs) {
      const text = `… ${grouped(step.inputs - inputs.length)} more`;
      rows.push(buttonRow(`${key}>`, level + 1, text, () => this.#loadMore(item)));
    }
  }
}
