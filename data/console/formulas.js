// The conditions and formulas of a scenario: the names that they read.
import { isFormula } from "./schema.js";

const letter = String.raw`[\p{L}\p{M}\p{N}_]`;
const unit = "km/h|m/s²|m/s|mph|km|m|ft|mi|ms|s|min|h|deg|rad|kHz|Hz";
const number = String.raw`(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?(?:\s*(?:${unit}))?(?!${letter})`;
/** A number with its unit, or else a name with any part after its dot. */
const token = new RegExp(String.raw`${number}|(${letter}+(?:\.${letter}+)?)`, "giu");

/**
 * Without operators and functions.
 * @param {string} formula
 */
export function namesIn(formula) {
    return [...formula.matchAll(token)]
        .map(([, name]) => name)
        .filter((name) => name && !/^(and|or|not|true|false|min|max|abs)$/i.test(name));
}

/**
 * The node of a `visits.NODE` or `before.NODE`.
 * @param {string} name
 */
export function countedNode(name) {
    return /^(?:visits|before)\.(.+)$/i.exec(name)?.[1];
}

/**
 * @param {Tree} tree
 * @param {(formula: string) => string} change
 * @param {Keys} keys That lead to `tree`.
 */
function changeFormulas(tree, change, keys = []) {
    for (const [key, value] of Object.entries(tree ?? {})) {
        if (keys.length === 0 && key.toLowerCase() === "scales") continue; // a score reads items, and no variable
        const place = [...keys, Array.isArray(tree) ? Number(key) : key];
        if (typeof value !== "string") changeFormulas(value, change, place);
        else if (isFormula(place, value)) tree[key] = change(value);
    }
}

/**
 * @param {Tree} tree
 * @param {(name: string) => string} rename Is given each name whole, as `visits.NODE`, and no unit.
 */
export function renameInFormulas(tree, rename) {
    changeFormulas(tree, (formula) =>
        formula.replace(token, (whole, name, place) => {
            const next = name ? rename(name) : whole;
            // "100 m/t" must not turn into a speed.
            const joinsUnit = next !== whole && /\d\s*(m\/s|km\/h)$/i.test(formula.slice(0, place) + next);
            return joinsUnit ? ` ${next}` : next;
        }),
    );
}

/**
 * Pages, questions and displays show a variable's value in place of its `{NAME}`.
 * @param {Tree} tree A scenario's, or a part of one.
 * @param {string} name
 * @param {string} next
 * @param {string} outer The key of that part.
 */
export function renameInTexts(tree, name, next, outer = "") {
    for (const [key, value] of Object.entries(tree ?? {})) {
        if (typeof value !== "string") {
            if (key.toLowerCase() !== "objects") renameInTexts(value, name, next, key);
        } else if (/^(page|title|text|show)$/i.test(key) || outer.toLowerCase() === "items") {
            tree[key] = value.split(`{${name}}`).join(`{${next}}`);
        }
    }
}
