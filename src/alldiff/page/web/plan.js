// A plan by name and by slot.

import { button, element } from "./dom.js";
import { nameButton, pinsOf } from "./person.js";
import { goalOf } from "./settings.js";

const HINT = "Click a name to ask about another slot, or to pin one.";

/** @param {string[]} titles */
function headingsOf(titles) {
  return titles.map((title) => element("th", { scope: "col" }, title));
}

/** "2nd". @param {Value} rank */
export function ordinal(rank) {
  const endings = /** @type {Record<string, string>} */ ({ one: "st", two: "nd", few: "rd" });
  const kind = new Intl.PluralRules("en", { type: "ordinal" }).select(Number(rank));
  return `${rank}${endings[kind] ?? "th"}`;
}

/** @param {Answer | undefined} answer */
export function slotsByName(answer) {
  /** @type {Map<string, string[]>} */
  const slots = new Map();
  for (const { name, value } of answer?.assignment ?? [])
    slots.set(name, [...(slots.get(name) ?? []), ...(value === null ? [] : [String(value)])]);
  return slots;
}

/** @param {Scene} scene @returns {import("./paged.js").Listing<Place>} */
export function nameListing(scene) {
  const rows = scene.answer?.assignment ?? [];
  const hasCosts = rows[0]?.cost !== undefined;
  const areRanks = scene.reading.preferences !== "numbers" && goalOf(scene.work) !== "--maximize";
  const draw = (/** @type {Place} */ { name, value, cost }) => {
    const before = scene.slotsBefore.get(name);
    const hasMoved = value === null ? before?.length : before && !before.includes(String(value));
    const isPinned = pinsOf(scene.work, name).some(({ words }) => words[1] === `${name}=${value}`);
    return element(
      "tr",
      {},
      element("td", {}, nameButton(scene, name)),
      element(
        "td",
        {},
        value === null ? element("i", {}, "left out") : element("bdi", {}, String(value)),
        isPinned && element("span", "tag", "pinned"),
        Boolean(hasMoved) && element("span", "tag", `was ${before?.join(", ") || "left out"}`),
      ),
      hasCosts && element("td", {}, cost == null ? "–" : areRanks ? ordinal(cost) : String(cost)),
    );
  };
  return {
    caption: [element("span", "aside", HINT)],
    className: "people",
    headings: headingsOf(["Name", "Slot", ...(hasCosts ? [areRanks ? "Choice" : "Number"] : [])]),
    rows,
    textOf: ({ name, value }) => `${name} ${value ?? "left out"}`,
    draw,
  };
}

/** @param {Scene} scene @param {string[]} names */
function nameList(scene, names) {
  const MOST = 40;
  const list = element("div", "names");
  const showFrom = (/** @type {number} */ first) => {
    const added = names.slice(first, first + MOST).map((name) => nameButton(scene, name));
    const left = names.length - first - MOST;
    list.append(...added);
    if (first > 0) added[0]?.focus();
    if (left <= 0) return;
    const more = button(`${left} more`, () => {
      more.remove();
      showFrom(first + MOST);
    });
    list.append(more);
  };
  showFrom(0);
  return list;
}

/** @param {Scene} scene @returns {import("./paged.js").Listing<{value: Value, names: string[]}>} */
export function slotListing(scene) {
  const used = scene.answer?.by_slot ?? [];
  const taken = new Set(used.map(({ value }) => value));
  const free = (scene.reading.slots ?? []).filter((value) => !taken.has(value));
  const leftOut = [...scene.slots].flatMap(([name, slots]) => (slots.length > 0 ? [] : [name]));
  return {
    caption: [element("span", "aside", HINT)],
    className: "slots",
    headings: headingsOf(["Slot", "Size", "People"]),
    rows: [
      ...(leftOut.length > 0 ? [{ value: "(left out)", names: leftOut }] : []),
      ...used,
      ...free.map((value) => ({ value, names: [] })),
    ],
    textOf: ({ value, names }) => `${value} ${names.join(" ")}`,
    draw: ({ value, names }) =>
      element(
        "tr",
        {},
        element("td", {}, String(value)),
        element("td", {}, String(names.length)),
        element("td", {}, nameList(scene, names)),
      ),
  };
}
