// @ts-check
// The server's queries. `describe.rs` writes these types.

/**
 * @typedef {{text: string, node?: string}} Piece A part of a value; with `node`, a link.
 * @typedef {{id: string, type: string, variant: ?string, number: string, name: ?string,
 *   holder: string, index: ?number, made: boolean, hasChildren: boolean,
 *   range: ?[number, number]}} NodeRow
 * @typedef {{total: number, from: number, rows: NodeRow[]}} Children
 * @typedef {{top: NodeRow, above: ?string, way: [string, number][]}} Path
 * @typedef {{name: string, type: string, doc: string, value: Piece[]}} Field
 * @typedef {{name: string, type: string, doc: string, place: string, kind: string,
 *   traits: string[], parameters: [string, string][], askable: boolean,
 *   value: ?Piece[]}} Attribute
 * @typedef {{row: NodeRow, doc: string, place: string, parent: ?Piece, original: ?Piece,
 *   fields: Field[], attributes: Attribute[]}} Details
 * @typedef {{node: string, attribute: number, arguments: string[]}} Call
 * @typedef {{number: number, lead: string, node: Piece, minor: boolean, value: ?Piece[],
 *   source: string, rounds: [string, Piece[]][], inputs: number, failed: boolean,
 *   incomplete: boolean}} Step
 * @typedef {{title: string, nodes: number, hasSource: boolean, root: string}} Overview
 * @typedef {{
 *   overview: [{}, Overview],
 *   children: [{node: string, from: number, count: number}, Children],
 *   path: [{node: string}, Path],
 *   locate: [{byte: number}, ?string],
 *   node: [{node: string}, Details],
 *   evaluate: [Call, Piece[]],
 *   explain: [Call, {explanation: number, failure: ?string}],
 *   inputs: [{explanation: number, step: ?number, from: number, count: number}, Step[]],
 * }} Queries Each with its request and its answer.
 */

/** The server ran the query, and it failed. */
export class Failure extends Error {}

/** @param {string} name @param {object} request @returns {Promise<Response>} */
async function post(name, request) {
  const options = { method: "POST", body: JSON.stringify(request) };
  const response = await fetch(`api/${name}`, options).catch(() => {
    throw new Error("The program does not answer. It may have ended.");
  });
  if (!response.ok) throw new Error(await response.text());
  return response;
}

/**
 * @template {keyof Queries} Name
 * @param {Name} name @param {Queries[Name][0]} request
 * @returns {Promise<{revision: number, answer: Queries[Name][1]}>}
 */
export async function askWithRevision(name, request) {
  const reply = await (await post(name, request)).json();
  if ("error" in reply) throw new Failure(reply.error);
  return reply;
}

/**
 * @template {keyof Queries} Name
 * @param {Name} name @param {Queries[Name][0]} request @returns {Promise<Queries[Name][1]>}
 */
export async function ask(name, request) {
  return (await askWithRevision(name, request)).answer;
}

/** A browser opens six connections to a server. Evaluations must leave some for browsing. */
let freeLanes = 4;
/** @type {(() => void)[]} */
const waiting = [];

/**
 * @template {"evaluate" | "explain"} Name
 * @param {Name} name @param {Queries[Name][0]} call @returns {Promise<Queries[Name][1]>}
 */
export async function askPatiently(name, call) {
  if (--freeLanes < 0) await new Promise((resume) => waiting.push(() => resume(null)));
  try {
    return await ask(name, call);
  } finally {
    freeLanes++;
    waiting.shift()?.();
  }
}

/** @returns {Promise<Uint8Array>} */
export async function source() {
  return new Uint8Array(await (await post("source", {})).arrayBuffer());
}

/** For `catch`: gives nothing for a query that failed. @param {unknown} error @returns {null} */
export function orNull(error) {
  if (error instanceof Failure) return null;
  throw error;
}
