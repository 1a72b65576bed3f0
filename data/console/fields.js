// The parts that forms are made of. Each field stands for the value at some keys of the draft's tree.
import { element, toast } from "./dom.js";
import { defaultAt, keywordsAt } from "./schema.js";
import { copy, get, listAt, set, textAt } from "./tree.js";

/** @typedef {import("./dom.js").Child} Child */

/** @param {string} text */
function unitOf(text) {
    return /[\d.]\s*([a-z]+)$/i.exec(text)?.[1];
}

/**
 * Where only one end of an interval has a unit, the other gets one too.
 * @param {string[]} ends
 * @param {string} [unit] In place of the same.
 */
function withUnits(ends, unit) {
    const given = ends.map(unitOf).find(Boolean);
    return ends.map((end) => (given && /[\d.]$/.test(end) ? `${end} ${unit ?? given}` : end));
}

export class Fields {
    /**
     * @param {import("./draft.js").Draft} draft
     * @param {Catalogue} catalogue
     * @param {() => void} redraw
     */
    constructor(draft, catalogue, redraw) {
        this.draft = draft;
        this.catalogue = catalogue;
        this.redraw = redraw;
        /** @type {Map<string, boolean>} By title, as the user left them. */
        this.isOpen = new Map();
    }

    get tree() {
        return this.draft.tree;
    }

    /** @param {(tree: Tree) => void} change One that alters which fields there are. */
    reshape(change) {
        this.draft.change(change);
        this.redraw();
    }

    /**
     * @param {string} label
     * @param {HTMLElement} control
     * @param {Keys} keys Problems there mark it.
     */
    labelled(label, control, keys) {
        control.dataset.keys = JSON.stringify(keys);
        control.setAttribute("aria-label", label);
        return element("label", { class: "field" }, element("span", {}, label), control);
    }

    /**
     * @param {string} label
     * @param {Keys} keys
     * @param {string} value
     * @param {string} example Shown while it is empty.
     * @param {(text: string, input: HTMLInputElement) => void} take
     */
    input(label, keys, value, example, take) {
        const input = element("input", {
            value,
            placeholder: example,
            title: value,
            spellcheck: "false",
            autocomplete: "off",
        });
        // Not on `change`, which a browser leaves out for a text that was typed before the form was drawn anew.
        const report = () => {
            if (input.value === input.defaultValue) return;
            take(input.value.trim(), input);
            input.defaultValue = input.value;
        };
        input.addEventListener("blur", report);
        input.addEventListener("keydown", ({ key, isComposing }) => key === "Enter" && !isComposing && report());
        return this.labelled(label, input, keys);
    }

    /**
     * @param {string} label
     * @param {Keys} keys
     * @param {string} example
     * @param {boolean} isNeeded It then stays when it is emptied, as its key says what the rest means.
     */
    text(label, keys, example = defaultAt(keys), isNeeded = false) {
        return this.input(label, keys, textAt(this.tree, keys), example, (text) =>
            this.draft.change((tree) => set(tree, keys, text || (isNeeded ? "" : undefined))),
        );
    }

    /**
     * One value, or "low to high". A unit that is typed once holds for both, while a bare number in the file is metres.
     * @param {string} label
     * @param {Keys} keys
     */
    interval(label, keys) {
        const example = defaultAt(keys).replace(/^\[(.*), (.*)\]$/, "$1 to $2");
        const shown = textAt(this.tree, keys) || withUnits(listAt(this.tree, keys), "m").join(" to ");
        return this.input(label, keys, shown, example, (text) => {
            const ends = text.split(/\s+to\s+/i);
            this.draft.change((tree) => set(tree, keys, ends.length > 1 ? withUnits(ends) : text || undefined));
        });
    }

    /**
     * @param {string} label
     * @param {Keys} keys Of what has the name.
     * @param {string[]} taken
     * @param {(next: string) => void} rename
     */
    name(label, keys, taken, rename) {
        const name = String(keys[keys.length - 1]);
        return this.input(label, [...keys, "#name"], name, "", (text, input) => {
            const next = text.replace(/\s+/g, "_");
            if (next === name) return;
            if (/^[\p{L}\p{M}\p{N}_]+$/u.test(next) && !taken.includes(next)) {
                rename(next);
            } else {
                input.value = name;
                toast(
                    taken.includes(next) ? `The name ${next} is taken.` : "A name has only letters, digits and _.",
                    true,
                );
            }
        });
    }

    /**
     * @param {string} label
     * @param {Keys} keys
     * @param {string} value It is offered too, even if it is wrong.
     * @param {(string | string[])[]} options Values, or values with their words.
     * @param {(value: string) => void} take
     */
    choice(label, keys, value, options, take) {
        const pairs = options.map((option) => (typeof option === "string" ? [option, option] : option));
        const present =
            pairs.find(([each]) => each === value) ??
            pairs.find(([each]) => each.toLowerCase() === value.toLowerCase());
        const all = present ? pairs : [[value, value], ...pairs];
        const optionOf = (/** @type {string[]} */ [each, words]) => element("option", { value: each }, words);
        const select = element("select", {}, optionOf(present ?? [value, value]));
        const fillIn = () => {
            const chosen = select.value;
            if (select.length < all.length) select.replaceChildren(...all.map(optionOf));
            select.value = chosen;
        };
        // A large scenario has a thousand ports, in each of a form's lists.
        if (all.length < 100) fillIn();
        else for (const type of ["focus", "pointerdown"]) select.addEventListener(type, fillIn);
        select.addEventListener("change", () => take(select.value));
        return this.labelled(label, select, keys);
    }

    /**
     * @param {string} label
     * @param {Keys} keys
     * @param {(string | string[])[]} options By default the key's keywords.
     * @param {string} usual The words for leaving it out, where it may be.
     */
    select(label, keys, options = keywordsAt(keys), usual = defaultAt(keys)) {
        const all = usual ? [["", usual], ...options.filter((option) => option !== usual)] : options;
        return this.choice(label, keys, textAt(this.tree, keys), all, (value) =>
            this.reshape((tree) => set(tree, keys, value || undefined)),
        );
    }

    /**
     * @param {string} label
     * @param {Keys} keys
     */
    check(label, keys) {
        const box = element("input", { type: "checkbox", checked: /^(true|yes|on)$/i.test(textAt(this.tree, keys)) });
        box.addEventListener("change", () => {
            const value = box.checked ? "true" : undefined;
            this.draft.change((tree) => set(tree, keys, value));
        });
        return this.labelled(label, box, keys);
    }

    /**
     * @param {string} words
     * @param {(tree: Tree) => void} change
     * @param {string} label Where the words are only a sign.
     */
    button(words, change, label = "") {
        return element(
            "button",
            { class: "small", "aria-label": label || null, title: label || null, click: () => this.reshape(change) },
            words,
        );
    }

    /**
     * @param {string} words
     * @param {Keys} keys Of a list.
     * @param {Tree} item
     */
    append(words, keys, item) {
        return element(
            "div",
            { class: "buttons" },
            this.button(words, (tree) => set(tree, [...keys, listAt(tree, keys).length], copy(item))),
        );
    }

    /**
     * @param {Keys} keys
     * @param {string} what
     */
    remove(keys, what) {
        return this.button("✕", (tree) => set(tree, keys, undefined), `Remove ${what}`);
    }

    /**
     * @param {Keys} keys Of a list's item.
     * @param {string} what
     */
    raise(keys, what) {
        const index = Number(keys[keys.length - 1]);
        const swap = (/** @type {Tree[]} */ list) => list.splice(index - 1, 0, ...list.splice(index, 1));
        return index > 0 && this.button("↑", (tree) => swap(get(tree, keys.slice(0, -1))), `Move ${what} up`);
    }

    /**
     * @param {string} title
     * @param {boolean} isOpenAtFirst
     * @param {Child[]} children
     */
    group(title, isOpenAtFirst, ...children) {
        const summary = element("summary", {}, title);
        const details = element("details", { open: this.isOpen.get(title) ?? isOpenAtFirst }, summary, ...children);
        summary.addEventListener("click", () => this.isOpen.set(title, !details.open));
        return details;
    }
}

/** @param {Child[]} children */
export function row(...children) {
    return element("div", { class: "row" }, ...children);
}

/**
 * @param {string} label
 * @param {Child[]} children
 */
export function card(label, ...children) {
    return element("div", { class: "card", role: "group", "aria-label": label }, ...children);
}

/** @param {string} words */
export function hint(words) {
    return element("p", { class: "hint" }, words);
}
