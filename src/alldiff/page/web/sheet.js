// The user's sheet, with the role of each column and the cells that an answer points at.

import { button, element } from "./dom.js";
import { nameButton } from "./person.js";
import { lookOf, openRoleDialog } from "./roles.js";

/** "A" for 1. @param {number} number @returns {string} */
function lettersOf(number) {
  return number === 0
    ? ""
    : lettersOf(Math.floor((number - 1) / 26)) + String.fromCharCode(65 + ((number - 1) % 26));
}

/** @param {string} address such as "B7" @returns {[row: number, column: number]} */
function placeOf(address) {
  const letters = address.replace(/\d/g, "");
  const column = [...letters].reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0);
  return [Number(address.slice(letters.length)), column];
}

/**
 * For each row on the screen, its marked stretches of columns.
 * @param {string[]} ranges as the file has them, each within one row of the screen
 * @param {boolean} isTransposed
 */
function marksOf(ranges, isTransposed) {
  /** @type {Map<number, [number, number][]>} */
  const marks = new Map();
  const [down, across] = isTransposed
    ? /** @type {const} */ ([1, 0])
    : /** @type {const} */ ([0, 1]);
  for (const range of ranges) {
    const [first = "", last = first] = range.split(":");
    const row = placeOf(first)[down];
    marks.set(row, [...(marks.get(row) ?? []), [placeOf(first)[across], placeOf(last)[across]]]);
  }
  return marks;
}

let showsEveryRow = false;

/**
 * @param {Scene} scene
 * @param {() => void} redraw
 * @returns {import("./paged.js").Listing<SheetRow>}
 */
export function sheetListing(scene, redraw) {
  const { reading, answer } = scene;
  const { cells = [], transposed = false, question } = reading;
  const marks = marksOf(question?.cell ? [question.cell] : (answer?.cells ?? []), transposed);
  const width = cells.reduce((most, { texts }) => Math.max(most, texts.length), 0);
  const known = new Map(reading.columns.map((column) => [column.column, column]));
  const columns = Array.from({ length: width }, (_, at) => {
    const column = transposed ? String(at + 1) : lettersOf(at + 1);
    return known.get(column) ?? { column, heading: "", role: "unknown", why: "not read" };
  });
  const looks = columns.map(lookOf);
  const nameAt = columns.findIndex(({ role }) => role === "name");
  const roleOf = (/** @type {number} */ row) =>
    reading.rows.find(({ from, to }) => from <= row && row <= to)?.role ?? "person";

  const heading = (/** @type {Column} */ column) => {
    const [words, colour] = lookOf(column);
    const change = button(words, () => openRoleDialog({ ...reading, columns }, column), colour);
    change.ariaLabel = `Column ${column.column}: ${words}`;
    change.id = `role-${column.column}`;
    return element("th", { scope: "col" }, `${column.column} `, change);
  };

  const draw = (/** @type {SheetRow} */ { row, texts }) => {
    const role = roleOf(row);
    const owner = reading.owners?.[row];
    const isPlain = role === "person" || role === "heading";
    const label = (transposed ? lettersOf(row) : row) + (isPlain ? "" : ` ${role}`);
    const cell = (/** @type {[string, string]} */ [, colour], /** @type {number} */ at) => {
      const text = texts[at] ?? "";
      const isMarked = marks.get(row)?.some(([first, last]) => first <= at + 1 && at + 1 <= last);
      return element(
        "td",
        { className: isMarked ? `${colour} marked` : colour, title: text.length > 30 ? text : "" },
        owner && at === nameAt ? nameButton(scene, owner, text) : text,
        isMarked && element("span", "unseen", question ? " (in question)" : " (in the clash)"),
      );
    };
    const look = isPlain || role === "rule" || role === "capacity" ? role : "idle";
    return element("tr", look, element("th", { scope: "row" }, label), ...looks.map(cell));
  };

  const FITS_THE_SCREEN = 15;
  const mayNarrow = marks.size > 0 && cells.length > FITS_THE_SCREEN;
  const toggle = () => {
    showsEveryRow = !showsEveryRow;
    redraw();
  };
  const narrowing = element("input", {
    type: "checkbox",
    id: "only-marked",
    checked: !showsEveryRow,
    onchange: toggle,
  });
  const headingRow = reading.rows.find(
    ({ role, to }) => role === "heading" && to <= FITS_THE_SCREEN,
  );
  const isLeading = (/** @type {SheetRow} */ { row }) => row <= (headingRow?.to ?? 0);
  const isWanted = (/** @type {SheetRow} */ { row }) =>
    !mayNarrow || showsEveryRow || marks.has(row);
  return {
    caption: [
      mayNarrow && element("label", {}, narrowing, "Only the marked rows"),
      element("span", "aside", "If a column is misread, click its role."),
    ],
    className: `sheet ${question ? "questioned" : "clashing"}`,
    headings: [element("th", { scope: "col" }, "Row"), ...columns.map(heading)],
    leading: cells.filter(isLeading),
    rows: cells.filter((row) => !isLeading(row) && isWanted(row)),
    textOf: ({ texts }) => texts.join(" "),
    draw,
  };
}
