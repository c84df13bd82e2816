// The tabs below the outcome: the sheet, and the plan by name and by slot.

import { byId, inputById } from "./dom.js";
import { showListing } from "./paged.js";
import { nameListing, slotListing } from "./plan.js";
import { sheetListing } from "./sheet.js";

const tabs = [...byId("tabs").querySelectorAll("button")];
const position = { search: "", page: 0 };
let chosen = "tab-sheet";
/** @type {Scene | undefined} */
let shown;

function redraw() {
  if (!shown) return;
  const panel = byId("view");
  for (const tab of tabs) {
    tab.disabled = tab.id !== "tab-sheet" && !shown.answer?.assignment;
    tab.ariaSelected = String(tab.id === chosen);
    tab.tabIndex = tab.id === chosen ? 0 : -1;
  }
  panel.setAttribute("aria-labelledby", chosen);
  if (chosen === "tab-names") showListing(panel, nameListing(shown), position);
  else if (chosen === "tab-slots") showListing(panel, slotListing(shown), position);
  else showListing(panel, sheetListing(shown, redraw), position);
}

/** @param {string} tab */
function turnTo(tab) {
  if (tab !== chosen) position.page = 0;
  chosen = tab;
}

/**
 * A new table is shown as it was read, and so is one with no plan. When that gets a plan, the plan
 * is shown.
 * @param {Scene} scene
 */
export function showViews(scene) {
  const isNewTable = scene.work.table !== shown?.work.table;
  if (isNewTable) {
    Object.assign(position, { search: "", page: 0 });
    inputById("search").value = "";
  }
  if (isNewTable || !scene.answer?.assignment) turnTo("tab-sheet");
  else if (shown?.answer && !shown.answer.assignment) turnTo("tab-names");
  shown = scene;
  redraw();
}

export function connectViews() {
  for (const tab of tabs) {
    tab.onclick = tab.onfocus = () => {
      if (tab.id === chosen) return;
      turnTo(tab.id);
      redraw();
    };
    tab.onkeydown = ({ key }) => {
      const step = key === "ArrowRight" ? 1 : key === "ArrowLeft" ? -1 : 0;
      tabs.at((tabs.indexOf(tab) + step) % tabs.length)?.focus();
    };
  }
  inputById("search").oninput = () => {
    Object.assign(position, { search: inputById("search").value, page: 0 });
    redraw();
  };
}
