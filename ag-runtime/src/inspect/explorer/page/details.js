// @ts-check
// The selected node: its fields, and a form for each attribute.

import { askPatiently } from "./api.js";
import { byId, linked, make, messageOf, nodeName, span } from "./dom.js";

/**
 * @typedef {import("./api.js").Attribute} Attribute
 * @typedef {import("./api.js").Call} Call
 * @typedef {import("./api.js").Details} Details
 * @typedef {import("./api.js").Piece} Piece
 * @typedef {{explain: (call: Call) => unknown, computed: (attribute: Attribute) => unknown}} Hooks
 */

/** A doc comment's lines are wrapped for the editor. @param {string} doc @returns {?HTMLElement} */
function docOf(doc) {
  const text = doc.trim().replace(/([^\n])\n *(?=[^\n])/g, "$1 ");
  const parts = text.split(/`([^`]+)`/).map((part, at) => (at % 2 ? make("code", "", part) : part));
  return text ? make("p", "doc muted", ...parts) : null;
}

class AttributeForm {
  #outcome = make("div", "outcome");
  /** @type {?string[]} The arguments of the user's last request. */
  #asked = null;
  #turn = 0;
  #shownFromCache = "";
  #target;
  #hooks;
  #inputs;

  /** @param {Attribute} attribute @param {Omit<Call, "arguments">} target @param {Hooks} hooks */
  constructor(attribute, target, hooks) {
    this.attribute = attribute;
    this.#target = target;
    this.#hooks = hooks;
    this.#inputs = attribute.parameters.map(([name, type]) => {
      const nodeType = type.match(/^(\w+)Ref\b/)?.[1].replace(/^Any$/, "Type");
      const label = `${name}: ${type}${nodeType ? `, written as ${nodeType}#0` : ""}`;
      const properties = { placeholder: label, ariaLabel: label, spellcheck: false };
      return Object.assign(make("input", ""), properties, { disabled: !attribute.askable });
    });
    this.#outcome.role = "status";
    this.element = this.#render();
    this.showCached(attribute.value);
  }

  /** @returns {HTMLFormElement} */
  #render() {
    const { name, type, doc, place, kind, traits, parameters, askable } = this.attribute;
    const list = parameters.length > 0 ? `(${parameters.map(([it]) => it).join(", ")})` : "";
    const badges = traits.map((it) => span("badge", it));
    const signature = span("signature", span("type", name), span("muted", `${list}: ${type}`), ...badges);
    signature.title = `Declared at ${place}`;
    const [compute, explain] = ["Compute", "Explain"].map((verb) =>
      Object.assign(make("button", verb.toLowerCase(), verb), { ariaLabel: `${verb} ${name}` }),
    );
    const form = make(
      "form",
      "attribute",
      make("div", "", span(`badge ${kind}`, kind), signature, askable && compute, askable && explain),
      docOf(doc),
      make("div", "arguments", ...this.#inputs),
      !askable && make("p", "place", "Its arguments cannot be written as text."),
      this.#outcome,
    );
    form.dataset.name = name;
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      const texts = this.#inputs.map((input) => input.value);
      this.compute(texts);
      if (event.submitter === explain) this.#hooks.explain({ ...this.#target, arguments: texts });
    });
    return form;
  }

  /** @param {string[]} texts */
  async compute(texts) {
    const turn = ++this.#turn;
    this.#asked = texts;
    // Most answers come too soon for a sign of waiting to be more than a flicker.
    const busy = () => turn === this.#turn && this.#outcome.replaceChildren(span("muted busy", "computing…"));
    const timer = setTimeout(busy, 120);
    const outcome = await askPatiently("evaluate", { ...this.#target, arguments: texts }).then(
      (value) => make("div", "value", linked(value)),
      (error) => make("pre", "error", messageOf(error)),
    );
    clearTimeout(timer);
    if (turn !== this.#turn) return;
    this.#outcome.replaceChildren(outcome);
    this.#hooks.computed(this.attribute);
  }

  /** @param {?Piece[]} value */
  showCached(value) {
    const text = JSON.stringify(value);
    if (this.#asked || text === this.#shownFromCache) return;
    this.#shownFromCache = text;
    this.#outcome.replaceChildren(...(value ? [make("div", "value", linked(value))] : []));
  }

  /** After an edit, a value that was in sight is brought up to date. */
  recompute() {
    if (this.#outcome.hasChildNodes() || this.#asked) this.compute(this.#asked ?? []);
  }
}

export class DetailsPane {
  #element = byId("details");
  #filter = /** @type {HTMLInputElement} */ (byId("filter"));
  #heading = make("header", "");
  #fields = make("div", "");
  /** @type {AttributeForm[]} */
  #forms = [];
  /** @type {?string} */
  #node = null;
  #hooks;

  /** @param {Hooks} hooks */
  constructor(hooks) {
    this.#hooks = hooks;
    this.#filter.addEventListener("input", () => this.#applyFilter());
    byId("compute-all").addEventListener("click", () => this.computeAll());
  }

  /** @param {Details} details @param {boolean} isEdited Whether the tree has changed. */
  show(details, isEdited) {
    const node = details.row.id;
    if (node !== this.#node || isEdited) this.#describe(details);
    if (node === this.#node) {
      this.#forms.forEach((form, index) =>
        isEdited ? form.recompute() : form.showCached(details.attributes[index].value),
      );
      return;
    }
    this.#node = node;
    this.#forms = details.attributes.map(
      (it, attribute) => new AttributeForm(it, { node, attribute }, this.#hooks),
    );
    const hadFocus = this.#element.contains(document.activeElement);
    const title = make("h4", "", this.#forms.length > 0 ? "Attributes" : "No attributes");
    const forms = this.#forms.map((form) => form.element);
    this.#element.replaceChildren(this.#heading, this.#fields, title, ...forms);
    this.#element.scrollTop = 0;
    this.#applyFilter();
    if (hadFocus) this.focus();
  }

  /** @param {string} message */
  showError(message) {
    [this.#node, this.#forms] = [null, []];
    this.#element.replaceChildren(make("pre", "error", message));
  }

  focus() {
    const first = this.#element.querySelector("form:not([hidden]) button");
    (first instanceof HTMLElement ? first : this.#filter).focus({ preventScroll: true });
  }

  computeAll() {
    for (const form of this.#forms) {
      if (!form.element.hidden && form.attribute.parameters.length === 0) form.compute([]);
    }
  }

  /** @param {Details} details */
  #describe({ row, doc, place, parent, original, fields }) {
    const parts = [
      make("h3", "", ...nodeName(row)),
      docOf(doc),
      original && make("p", "muted", "rewritten from ", linked([original])),
      make("p", "place", parent && span("", "under ", linked([parent]), " · "), `declared at ${place}`),
    ];
    this.#heading.replaceChildren(...parts.filter((part) => part !== null));
    const lines = fields.map(({ name, type, doc, value }) => {
      const label = Object.assign(span("muted", name), { title: `${type}\n${doc}`.trim() });
      return make("div", "field", label, make("div", "value", linked(value)));
    });
    this.#fields.replaceChildren(...(lines.length > 0 ? [make("h4", "", "Fields"), ...lines] : []));
  }

  #applyFilter() {
    const wanted = this.#filter.value.trim().toLowerCase();
    for (const { element, attribute } of this.#forms) {
      element.hidden = !attribute.name.toLowerCase().includes(wanted);
    }
  }
}
