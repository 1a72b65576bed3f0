// The coming choices and the variables. Their elements stay from one update to the next, so no click is lost.
import { byId, element, setText } from "./dom.js";
import { command } from "./live.js";
import { isReadout, length, number } from "./words.js";

/**
 * Keeps one child for each item, in their order.
 * @template Item
 * @param {HTMLElement} parent
 * @param {Map<string, Item>} items By a key that stands for all that `make` uses.
 * @param {(item: Item) => HTMLElement} make
 * @param {(child: HTMLElement, item: Item) => void} update
 */
function keepChildren(parent, items, make, update) {
    const children = () => /** @type {HTMLElement[]} */ ([...parent.children]);
    for (const child of children()) if (!items.has(child.dataset.key ?? "")) child.remove();
    [...items].forEach(([key, item], index) => {
        const child = children().find(({ dataset }) => dataset.key === key) ?? make(item);
        child.dataset.key = key;
        if (parent.children[index] !== child) parent.insertBefore(child, parent.children[index] ?? null);
        update(child, item);
    });
}

/** @param {{port: string, alternatives: string[]}} choice */
function choiceCard({ port, alternatives }) {
    /** @param {string | null} to */
    const button = (to) =>
        element(
            "button",
            { class: "small", value: to ?? "", click: () => command("edits", { force: { [port]: to } }) },
            to ? `Force ${to}` : "Release",
        );
    return element(
        "li",
        { class: "card" },
        element("b"),
        element("div", { class: "hint" }),
        element("div", { class: "buttons" }, ...[...new Set(alternatives), null].map(button)),
    );
}

/**
 * @param {Choice[]} choices
 * @param {boolean} mayForce
 */
export function showChoices(choices, mayForce) {
    const items = new Map(
        choices.map((choice) => [JSON.stringify([choice.piece, choice.port, choice.alternatives]), choice]),
    );
    keepChildren(byId("choices"), items, choiceCard, (card, choice) => {
        const isOpen = choice.final_in !== null;
        card.classList.toggle("forced", choice.forced);
        setText(card.children[0], `${choices.indexOf(choice) + 1}. ${choice.port} → ${choice.to}`);
        const finality = isOpen ? `final in ${length(choice.final_in ?? 0)}` : "final";
        setText(card.children[1], `Reason: ${choice.reason}. ${length(choice.distance)} ahead; ${finality}.`);
        for (const button of card.querySelectorAll("button")) {
            button.hidden = !isOpen || (button.value === "" && !choice.forced);
            button.disabled = !mayForce || (choice.forced && button.value === choice.to);
        }
    });
}

/**
 * @param {{port: string, alternatives: string[]}[]} ports Those whose next choice is not laid yet.
 * @param {Record<string, string>} forces
 * @param {boolean} mayForce
 */
export function showLaterChoices(ports, forces, mayForce) {
    keepChildren(
        byId("later"),
        new Map(ports.map((each) => [JSON.stringify(each), each])),
        choiceCard,
        (card, { port }) => {
            card.classList.toggle("forced", port in forces);
            setText(card.children[0], port in forces ? `${port} → ${forces[port]}` : port);
            setText(card.children[1], `${port in forces ? "Reason: forced. " : ""}Further on, and not laid yet.`);
            for (const button of card.querySelectorAll("button")) {
                button.hidden = button.value === "" && !(port in forces);
                button.disabled = !mayForce || button.value === forces[port];
            }
        },
    );
}

/** @param {[string, number | null]} variable */
function variableRow([name]) {
    const input = element("input", {
        type: "number",
        step: "any",
        placeholder: "set to",
        "aria-label": `Set ${name}`,
        title: "Enter sets it",
    });
    /** @param {Event} event */
    const submit = async (event) => {
        event.preventDefault();
        if (input.value !== "" && (await command("edits", { set: { [name]: input.valueAsNumber } }))) input.value = "";
    };
    return element(
        "form",
        { class: "field", submit },
        element("span", {}, name),
        element("output", { "aria-label": name, "aria-live": "off" }),
        !isReadout(name) && input,
    );
}

/** @param {DriveState["variables"]} variables */
export function showVariables(variables) {
    const ownFirst = Object.entries(variables).sort(([a], [b]) => Number(isReadout(a)) - Number(isReadout(b)));
    const items = new Map(ownFirst.map((variable) => [variable[0], variable]));
    keepChildren(byId("variables"), items, variableRow, (row, [, value]) => setText(row.children[1], number(value)));
}
