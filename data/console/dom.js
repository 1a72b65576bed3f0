// Elements are made from names and texts, and never from HTML.

/** @typedef {Node | string | false | null | undefined} Child */

/**
 * @param {Element} made
 * @param {Record<string, any>} attributes A function is a listener, such as `click`. False and null are left out.
 * @param {Child[]} children
 */
function fill(made, attributes, children) {
    for (const [name, value] of Object.entries(attributes)) {
        if (typeof value === "function") made.addEventListener(name, value);
        else if (value !== false && value !== null && value !== undefined)
            made.setAttribute(name, value === true ? "" : value);
    }
    made.append(.../** @type {(Node | string)[]} */ (children.filter(Boolean)));
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, any>} attributes
 * @param {Child[]} children
 */
export function element(tag, attributes = {}, ...children) {
    const made = document.createElement(tag);
    fill(made, attributes, children);
    return made;
}

/**
 * @param {string} tag
 * @param {Record<string, any>} attributes
 * @param {Child[]} children
 */
export function shape(tag, attributes = {}, ...children) {
    const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
    fill(made, attributes, children);
    return made;
}

/**
 * @param {string} id Of an element that index.html has.
 * @returns {any}
 */
export function byId(id) {
    return document.getElementById(id);
}

/**
 * Leaves an equal text alone, so that a selection survives and a screen reader stays quiet.
 * @param {Element} target
 * @param {string} text
 */
export function setText(target, text) {
    if (target.textContent !== text) target.textContent = text;
}

let toastTimer = 0;

/**
 * @param {string} text
 * @param {boolean} isError
 */
export function toast(text, isError = false) {
    const box = byId("toast");
    box.textContent = text;
    box.className = isError ? "error" : "";
    box.hidden = false;
    clearTimeout(toastTimer);
    toastTimer = setTimeout(() => (box.hidden = true), 2000 + (isError ? 60 : 30) * text.length);
}

/**
 * @param {string} question
 * @param {string[]} answers The first is the default.
 * @param {Child} more Such as a field.
 * @returns {Promise<string>} The answer, or nothing after Escape.
 */
export function ask(question, answers, more = null) {
    const buttons = answers.map((answer) => element("button", { value: answer }, answer));
    const form = element(
        "form",
        { method: "dialog" },
        element("p", {}, question),
        more,
        element("div", {}, ...buttons),
    );
    const dialog = element("dialog", { "aria-label": question }, form);
    document.body.append(dialog);
    dialog.showModal();
    return new Promise((resolve) => {
        dialog.addEventListener("close", () => {
            dialog.remove();
            resolve(dialog.returnValue);
        });
    });
}
