// The conditions and formulas of a scenario: where they may stand, and the names that they read.
import { get, isMap, listAt, textAt } from "./tree.js";

const stepKeys = ["straight", "left", "right", "arc", "clothoid", "random", "radius", "to_radius", "transition"];
const actorKeys = "at gap react_within tolerance brake down_to for over speed spacing early".split(" ");

const letter = String.raw`[\p{L}\p{M}\p{N}_]`;
const unit = "km/h|m/s²|m/s|mph|km|m|ft|mi|ms|s|min|h|deg|rad";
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

/** @param {Tree} map */
function valuesOf(map) {
    return isMap(map) ? Object.values(map) : [];
}

/**
 * @param {Tree} tree
 * @param {(formula: string) => string} change
 */
function changeFormulas(tree, change) {
    /**
     * @param {Tree} map
     * @param {string[]} [keys] All, where there are none.
     */
    function within(map, keys) {
        for (const [key, value] of isMap(map) ? Object.entries(map) : [])
            if (typeof value === "string" && (!keys || keys.includes(key.toLowerCase()))) map[key] = change(value);
    }
    const nodes = ["courses", "areas", "maps"].flatMap((section) => valuesOf(get(tree, [section])));
    for (const owner of [tree, ...nodes]) {
        within(get(owner, ["traffic"]), ["density", "trucks"]);
        within(get(owner, ["crowds"]));
    }
    for (const node of nodes) {
        if (!/^none$/i.test(textAt(node, ["fog"]))) within(node, ["fog"]);
        for (const step of listAt(node, ["path"])) within(step, stepKeys);
        for (const actor of valuesOf(get(node, ["actors"]))) within(actor, actorKeys);
    }
    for (const entry of valuesOf(get(tree, ["connections"])))
        for (const alternative of [get(entry, ["among"]) ?? entry].flat()) within(alternative, ["when"]);
    for (const rule of listAt(tree, ["rules"])) {
        within(rule, ["when"]);
        within(get(rule, ["set"]));
        within(get(rule, ["answer"]));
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
