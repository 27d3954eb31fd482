// @ts-check
// Building elements. The program's text only ever becomes text nodes.

/** @typedef {Node | string | null | false} Content */

/** @param {string} id @returns {HTMLElement} */
export function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag @param {string} classes @param {Content[]} contents
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function make(tag, classes, ...contents) {
  const element = document.createElement(tag);
  if (classes) element.className = classes;
  for (const content of contents) if (content) element.append(content);
  return element;
}

/** @param {string} classes @param {Content[]} contents @returns {HTMLElement} */
export function span(classes, ...contents) {
  return make("span", classes, ...contents);
}

/** The address holds the selected node, so a plain link follows a reference.
 * @param {import("./api.js").Piece[]} pieces @returns {DocumentFragment} */
export function linked(pieces) {
  const fragment = new DocumentFragment();
  for (const { text, node } of pieces) {
    fragment.append(node ? Object.assign(make("a", "", text), { href: `#${node}` }) : text);
  }
  return fragment;
}

/** @param {import("./api.js").NodeRow} row @returns {Content[]} */
export function nodeName(row) {
  const type = row.variant ? `${row.type}::${row.variant}` : row.type;
  return [
    span(row.made ? "type made" : "type", type),
    span("muted", row.number),
    row.name && span("name", ` ${row.name}`),
  ];
}

/** @param {unknown} error @returns {string} */
export function messageOf(error) {
  return error instanceof Error ? error.message : String(error);
}

/** @param {number} count @returns {string} */
export function grouped(count) {
  return count.toLocaleString("en");
}
