// A table of any length, of which one page is in the document.

import { button, counted, element, refill } from "./dom.js";

/**
 * @template Row
 * @typedef {object} Listing
 * @property {import("./dom.js").Child[]} caption
 * @property {string} className
 * @property {HTMLElement[]} headings
 * @property {Row[]} rows
 * @property {(row: Row) => string} textOf what a search looks in
 * @property {(row: Row) => HTMLElement} draw
 * @property {Row[]} [leading] rows that top every page
 */

/** Where the user is. It outlasts a new plan. @typedef {{search: string, page: number}} Position */

/** @param {string} text */
function searchable(text) {
  return text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
}

/**
 * @template Row
 * @param {HTMLElement} parent
 * @param {Listing<Row>} listing
 * @param {Position} position
 */
export function showListing(parent, listing, position) {
  const MOST_ROWS = 100;
  const MOST_CELLS = 3000;
  const size = Math.min(MOST_ROWS, Math.ceil(MOST_CELLS / listing.headings.length));
  const sought = searchable(position.search.trim());
  const rows = sought
    ? listing.rows.filter((row) => searchable(listing.textOf(row)).includes(sought))
    : listing.rows;
  const lastPage = Math.max(0, Math.ceil(rows.length / size) - 1);
  position.page = Math.min(position.page, lastPage);
  const first = position.page * size;
  const shown = rows.slice(first, first + size);

  const turner = (/** @type {string} */ text, /** @type {number} */ page) => {
    const turn = button(text, () => {
      position.page = page;
      showListing(parent, listing, position);
    });
    turn.disabled = page < 0 || page > lastPage;
    return lastPage > 0 && turn;
  };
  const extent = `${first + 1} to ${first + shown.length} of ${counted(rows.length, "row")}`;
  const pager = element(
    "div",
    "bar pager",
    element("div", "bar", ...listing.caption),
    lastPage > 0 && element("span", "aside", extent),
    turner("Previous", position.page - 1),
    turner("Next", position.page + 1),
  );
  const table = element(
    "table",
    listing.className,
    element("thead", {}, element("tr", {}, ...listing.headings)),
    element("tbody", {}, ...[...(listing.leading ?? []), ...shown].map(listing.draw)),
  );
  const scrolled = parent.querySelector(".scroll")?.scrollLeft ?? 0;
  const scroll = element("div", { className: "scroll", tabIndex: 0 }, table);
  const nothing = sought && rows.length === 0 && element("p", "aside", "Nothing matches.");
  refill(parent, element("div", "stack", pager, scroll, nothing));
  scroll.scrollLeft = scrolled;
}
