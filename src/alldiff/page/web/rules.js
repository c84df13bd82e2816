// The dialog that adds a rule.

import { closeDialog, element, openDialog, suggestingField } from "./dom.js";
import { replaceSettings } from "./work.js";

/** @typedef {[label: string, suggests?: "people" | "slots"]} Field */
/** @typedef {{title: string, fields: Field[], setting: (a: string, b: string) => Setting}} Kind */

/** @param {string} name @param {string} slot @returns {Setting} */
export function pinSetting(name, slot) {
  return { words: ["--pin", `${name}=${slot}`], label: `Pinned: ${name} to ${slot}` };
}

/** @param {string} title @param {string} option @param {string} label @returns {Kind} */
function ofTwo(title, option, label) {
  return {
    title,
    fields: [
      ["Name", "people"],
      ["Other name", "people"],
    ],
    setting: (a, b) => ({ words: [option, `${a},${b}`], label: `${label}: ${a} and ${b}` }),
  };
}

/** @param {string} title @param {string} option @param {Field} subject @param {string} amount @returns {Kind} */
function ofAmount(title, option, subject, amount) {
  return {
    title,
    fields: [subject, [amount]],
    setting: (a, b) => ({ words: [option, `${a}=${b}`], label: `${amount} (${a}): ${b}` }),
  };
}

/** @type {Kind[]} */
const KINDS = [
  ofTwo("Keep two people apart", "--apart", "Apart"),
  ofTwo("Keep two people together", "--together", "Together"),
  {
    title: "Pin someone to a slot",
    fields: [
      ["Name", "people"],
      ["Slot", "slots"],
    ],
    setting: pinSetting,
  },
  ofAmount("Set how many one slot holds", "--capacity", ["Slot", "slots"], "Most people"),
  ofAmount("Set how many one slot needs", "--minimum", ["Slot", "slots"], "Fewest people"),
  ofAmount(
    "Limit several slots together",
    "--limit",
    ["Slots, with commas", "slots"],
    "Most in all",
  ),
  ofAmount("Give someone several slots", "--wanted", ["Name", "people"], "Number of slots"),
  ofTwo("Two talks have one speaker", "--speaker", "One speaker"),
  ofAmount("Set how long a talk takes", "--duration", ["Name", "people"], "Minutes"),
  {
    title: "Any other option of the command",
    fields: [["Option, such as --step"], ["Value, if it takes one"]],
    setting: (a, b) => ({ words: b ? [a, b] : [a] }),
  },
];

/** @param {Reading} reading */
export function openRuleDialog(reading) {
  const suggestions = {
    people: [...new Set(Object.values(reading.owners ?? {}))],
    slots: (reading.slots ?? []).map(String),
  };
  const choice = element("select", {}, ...KINDS.map(({ title }) => element("option", {}, title)));
  const fields = element("div", "stack");
  const form = element(
    "form",
    "stack",
    element("label", {}, "Rule", choice),
    fields,
    element("div", {}, element("button", "primary", "Add")),
  );
  const showFields = () => {
    const kind = KINDS[choice.selectedIndex];
    if (!kind) return;
    fields.replaceChildren();
    const inputs = kind.fields.map(([label, suggests]) => {
      const { input, list } = suggestingField(suggests ? suggestions[suggests] : []);
      input.required = !label.startsWith("Value");
      fields.append(element("label", {}, label, input), list);
      return input;
    });
    form.onsubmit = (event) => {
      event.preventDefault();
      const [a = "", b = ""] = inputs.map((input) => input.value.trim());
      closeDialog();
      replaceSettings(() => false, [kind.setting(a, b)]);
    };
  };
  choice.onchange = showFields;
  showFields();
  openDialog("Add a rule", form);
  choice.focus();
}
