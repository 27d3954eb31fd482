// @ts-check
// The source. It stays bytes, as ranges count bytes, and only the lines in sight are elements.

import { byId, make, span } from "./dom.js";

const LINE_HEIGHT = 20;
/** A longer line goes on in the next row. */
const LONGEST_ROW = 2000;
const [TAB, NEWLINE, RETURN, SPACE] = [9, 10, 13, 32];
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

/** @param {number} byte @returns {"word" | "blank" | "sign"} */
function classOf(byte) {
  if (byte >= 0x80 || /\w/.test(String.fromCharCode(byte))) return "word";
  return [TAB, NEWLINE, RETURN, SPACE].includes(byte) ? "blank" : "sign";
}

export class SourcePane {
  #view = byId("source");
  /** @type {Uint8Array} */
  #bytes = new Uint8Array();
  /** @type {{start: number, line: number}[]} */
  #rows = [{ start: 0, line: 1 }];
  /** @type {?[number, number]} */
  #range = null;
  #caret = 0;
  #onPick;

  /** @param {(byte: number) => unknown} onPick */
  constructor(onPick) {
    this.#onPick = onPick;
    this.#view.addEventListener("scroll", () => this.#render());
    this.#view.addEventListener("keydown", (event) => this.#press(event));
    new ResizeObserver(() => this.#render()).observe(this.#view);
  }

  /** @param {Uint8Array} bytes */
  load(bytes) {
    const rows = [{ start: 0, line: 1 }];
    bytes.forEach((byte, at) => {
      const { start, line } = rows[rows.length - 1];
      if (byte === NEWLINE || (byte === RETURN && bytes[at + 1] !== NEWLINE)) {
        rows.push({ start: at + 1, line: line + 1 });
      } else if (at - start >= LONGEST_ROW && byte >> 6 !== 0b10) {
        rows.push({ start: at, line });
      }
    });
    [this.#bytes, this.#rows] = [bytes, rows];
    this.#caret = Math.min(this.#caret, bytes.length);
    byId("source-pane").hidden = false;
    byId("source-sheet").style.height = `${rows.length * LINE_HEIGHT}px`;
    this.#view.style.setProperty("--digits", String(String(rows.length).length + 1));
    this.#render();
  }

  /** @param {?[number, number]} range @param {boolean} scrolls */
  mark(range, scrolls) {
    this.#range = range;
    byId("source-place").textContent = range ? `line ${this.#rows[this.#rowAt(range[0])].line}` : "";
    const hasCaret = range && document.activeElement === this.#view && this.#isMarked(this.#caret);
    if (range && scrolls && !hasCaret) this.#moveCaret(range[0]);
    else this.#render();
  }

  /** @param {number} byte @returns {boolean} */
  #isMarked(byte) {
    return this.#range !== null && this.#range[0] <= byte && byte < this.#range[1];
  }

  /** @param {number} byte @returns {number} */
  #rowAt(byte) {
    let [low, high] = [0, this.#rows.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (this.#rows[middle].start <= byte) low = middle;
      else high = middle;
    }
    return low;
  }

  /** @param {number} row @returns {number} */
  #endOf(row) {
    return this.#rows[row + 1]?.start ?? this.#bytes.length;
  }

  /** Whether a word, a sign or blanks begin here. @param {number} at @returns {boolean} */
  #isBoundary(at) {
    const own = classOf(this.#bytes[at]);
    return own === "sign" || own !== classOf(this.#bytes[at - 1]);
  }

  #render() {
    const first = Math.max(0, Math.floor(this.#view.scrollTop / LINE_HEIGHT) - 10);
    const count = Math.ceil(this.#view.clientHeight / LINE_HEIGHT) + 20;
    const lines = byId("source-lines");
    const shown = this.#rows.slice(first, first + count);
    lines.style.paddingTop = `${first * LINE_HEIGHT}px`;
    lines.replaceChildren(...shown.map((_, offset) => this.#renderRow(first + offset)));
  }

  /** @param {number} row @returns {HTMLElement} */
  #renderRow(row) {
    const element = make("div", "line");
    const { start, line } = this.#rows[row];
    element.dataset.number = this.#rows[row - 1]?.line === line ? "" : String(line);
    const end = this.#endOf(row);
    for (let from = start, to = start + 1; to <= end; to++) {
      if (to < end && !this.#isBoundary(to) && !this.#range?.includes(to)) continue;
      element.append(this.#renderPiece(from, to));
      from = to;
    }
    return element;
  }

  /** @param {number} from @param {number} to @returns {HTMLElement} */
  #renderPiece(from, to) {
    const text = decoder.decode(this.#bytes.subarray(from, to)).replace(/\r\n?|\n/, " ");
    const piece = span("", text);
    piece.classList.toggle("marked", this.#isMarked(from));
    piece.classList.toggle("caret", from <= this.#caret && this.#caret < to);
    piece.addEventListener("click", (event) => {
      if (!getSelection()?.isCollapsed) return;
      const { left, width } = piece.getBoundingClientRect();
      const share = Math.min(Math.max((event.clientX - left) / width, 0), 0.999);
      this.#caret = from + Math.floor(share * (to - from));
      this.#onPick(this.#caret);
    });
    return piece;
  }

  /** @param {number} byte */
  #moveCaret(byte) {
    this.#caret = Math.max(0, Math.min(byte, this.#bytes.length - 1));
    const view = this.#view;
    const top = this.#rowAt(this.#caret) * LINE_HEIGHT;
    if (top < view.scrollTop || top + 2 * LINE_HEIGHT > view.scrollTop + view.clientHeight) {
      view.scrollTop = top - view.clientHeight / 3;
    }
    this.#render();
    const caret = view.querySelector(".caret")?.getBoundingClientRect();
    const left = (caret?.left ?? NaN) - view.getBoundingClientRect().left;
    if (left < 40 || left > view.clientWidth - 40) view.scrollLeft += left - view.clientWidth / 2;
  }

  /** @param {1 | -1} direction */
  #moveByWord(direction) {
    let at = this.#caret + direction;
    const isStop = () => this.#isBoundary(at) && classOf(this.#bytes[at]) !== "blank";
    while (at > 0 && at < this.#bytes.length && !isStop()) at += direction;
    this.#moveCaret(at);
  }

  /** @param {number} distance */
  #moveByRows(distance) {
    const from = this.#rowAt(this.#caret);
    const to = Math.max(0, Math.min(from + distance, this.#rows.length - 1));
    const sameColumn = this.#rows[to].start + this.#caret - this.#rows[from].start;
    this.#moveCaret(Math.min(sameColumn, this.#endOf(to) - 1));
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    /** @type {Record<string, (() => unknown) | undefined>} */
    const actions = {
      ArrowLeft: () => this.#moveByWord(-1),
      ArrowRight: () => this.#moveByWord(1),
      ArrowUp: () => this.#moveByRows(-1),
      ArrowDown: () => this.#moveByRows(1),
      PageUp: () => this.#moveByRows(-20),
      PageDown: () => this.#moveByRows(20),
      Home: () => this.#moveCaret(0),
      End: () => this.#moveCaret(Infinity),
      Enter: () => this.#onPick(this.#caret),
    };
    const action = actions[event.key];
    if (!action || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    action();
  }
}
