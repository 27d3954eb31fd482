// @ts-check
// Ties the panes to one selected node, which the address names, and follows the tree's edits.

import { Failure, ask, askWithRevision, orNull, source } from "./api.js";
import { DetailsPane } from "./details.js";
import { byId, grouped, messageOf } from "./dom.js";
import { ExplanationPane } from "./explanation.js";
import { SourcePane } from "./source.js";
import { TreePane } from "./tree.js";

const POLL_MILLISECONDS = 700;

let selected = "";
/** @type {string[]} What to select if an edit removes the node, the nearest last. */
let fallbacks = [];
/** @type {?number} */
let revision = null;

const explanation = new ExplanationPane();
const tree = new TreePane((id) => {
  history.replaceState(null, "", `#${id}`);
  return select(id);
});
const text = new SourcePane(async (byte) => {
  const id = await ask("locate", { byte });
  if (id) location.hash = id;
});
const details = new DetailsPane({
  explain: (call) => explanation.open(call),
  computed: (attribute) => attribute.traits.includes("higher-order") && tree.refresh(),
});

/** @param {string} id */
async function select(id) {
  selected = id;
  byId("notice").textContent = "";
  await describe("selected");
  const path = await ask("path", { node: id }).catch(orNull);
  if (path && id === selected) fallbacks = [path.top.id, ...path.way.map(([node]) => node)];
}

/** @param {"selected" | "edited" | "polled"} cause */
async function describe(cause) {
  const node = selected;
  try {
    const answer = await ask("node", { node });
    if (node !== selected) return;
    details.show(answer, cause === "edited");
    if (cause !== "polled") text.mark(answer.row.range, cause === "selected");
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    if (node !== selected || cause === "polled") return;
    details.showError(error.message);
    text.mark(null, false);
  }
}

/** @param {string[]} ids @returns {Promise<string | undefined>} */
async function firstInTree(ids) {
  for (const node of ids) {
    if (node && (await ask("path", { node }).catch(orNull))) return node;
  }
}

/** @param {import("./api.js").Overview} overview */
async function load({ title, nodes, hasSource, root }) {
  document.title = `${title} · attribute explorer`;
  byId("title").textContent = title;
  byId("size").textContent = `${grouped(nodes)} ${nodes === 1 ? "node" : "nodes"}`;
  if (hasSource) text.load(await source());
  await tree.refresh();
  const id = (await firstInTree([location.hash.slice(1), ...fallbacks.toReversed()])) ?? root;
  history.replaceState(null, "", `#${id}`);
  await Promise.all([tree.reveal(id), id === selected ? describe("edited") : select(id)]);
  explanation.refresh();
}

/** Also picks up the values that the program has computed meanwhile. @param {boolean} hadFailed */
async function poll(hadFailed) {
  let hasFailed = false;
  try {
    const reply = await askWithRevision("overview", {});
    if (reply.revision !== revision || hadFailed) await load(reply.answer);
    else await describe("polled");
    revision = reply.revision;
    if (hadFailed) byId("notice").textContent = "";
  } catch (error) {
    hasFailed = true;
    byId("notice").textContent = messageOf(error);
  }
  setTimeout(poll, POLL_MILLISECONDS, hasFailed);
}

function closeExplanation() {
  explanation.close();
  details.focus();
}

/** @type {Record<string, (() => unknown) | undefined>} */
const shortcuts = {
  t: () => byId("tree").focus(),
  s: () => byId("source").focus(),
  e: () => byId("explanation").focus(),
  a: () => details.focus(),
  c: () => details.computeAll(),
  "/": () => byId("filter").focus(),
};

addEventListener("keydown", (event) => {
  const isTyping = event.target instanceof HTMLInputElement;
  if (event.key === "Escape") {
    if (byId("explanation-pane").contains(document.activeElement)) closeExplanation();
    else byId("tree").focus();
  } else if (!isTyping && !event.altKey && !event.ctrlKey && !event.metaKey) {
    const shortcut = shortcuts[event.key];
    if (shortcut) event.preventDefault();
    shortcut?.();
  }
});
addEventListener("hashchange", () => {
  const id = location.hash.slice(1);
  if (id) Promise.all([tree.reveal(id), select(id)]);
});
addEventListener("unhandledrejection", (event) => {
  event.preventDefault();
  byId("notice").textContent = messageOf(event.reason);
});
byId("close").addEventListener("click", closeExplanation);
byId("tree").focus();
poll(false);
