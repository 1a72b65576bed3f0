// Reading and changing a scenario's tree as the format reads it: keywords in any letter case, and short forms.

/** The keys of these sections are the user's own names, which match exactly. */
const ownNames = new Set([
    "courses",
    "areas",
    "maps",
    "groups",
    "variables",
    "staircases",
    "cross_sections",
    "land_types",
    "connections",
]);

/**
 * What a short form stands for, by its keys from the top, with `*` for an index or a name of the user's.
 * @type {[RegExp, (value: Tree) => Tree][]}
 */
const shortForms = [
    [/^start$/, (value) => (isWord(value) ? { node: value } : value)],
    [/^(maps|groups)\.\*$/, (value) => (isWord(value) ? { file: value } : value)],
    [/\.landscape(\.left|\.right)?$/, (value) => (isWord(value) ? { type: value } : value)],
    [/\.(among|priority)$/, (value) => (isWord(value) || isMap(value) ? [value] : value)],
    // A key that a node leaves out takes the scenario's value, so `none` needs its zeros.
    [/^((courses|areas|maps|groups)\.\*\.)?traffic$/, (value) => (isNone(value) ? { density: "0" } : value)],
    [
        /^((courses|areas|maps|groups)\.\*\.)?crowds$/,
        (value) => (isNone(value) ? { pedestrians: "0", herds: "0", birds: "0" } : value),
    ],
];

/** @param {Tree} value */
export function isMap(value) {
    return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** @param {Tree} value */
function isWord(value) {
    return typeof value === "string" && value !== "";
}

/** @param {Tree} value An empty one says the same as `none`. */
function isNone(value) {
    return typeof value === "string" ? /^(none|null|~|)$/i.test(value) : Object.keys(value).length === 0;
}

/**
 * Whether the key is one of the format's, and not an index or a name of the user's.
 * @param {Keys} keys
 * @param {number} depth
 */
function isKeyword(keys, depth) {
    const outer = String(keys[depth - 1]);
    const isOwn = depth === 1 ? ownNames.has(outer) : depth === 3 && ["set", "answer", "actors"].includes(outer);
    return typeof keys[depth] === "string" && !isOwn;
}

/**
 * @param {Tree} map
 * @param {Keys} keys
 * @param {number} depth
 */
function spelling(map, keys, depth) {
    const key = keys[depth];
    if (!isKeyword(keys, depth)) return key;
    return Object.keys(map).find((each) => each.toLowerCase() === String(key).toLowerCase()) ?? key;
}

/**
 * @param {Tree} container
 * @param {string | number} key
 */
function own(container, key) {
    return Object.prototype.hasOwnProperty.call(container, key) ? container[key] : undefined;
}

/**
 * @param {Tree} value
 * @param {Keys} keys That lead to it.
 */
function longForm(value, keys) {
    if (value === undefined || value === null) return value;
    const place = keys.map((key, depth) => (isKeyword(keys, depth) ? key : "*")).join(".");
    return shortForms.find(([pattern]) => pattern.test(place))?.[1](value) ?? value;
}

/**
 * @param {Tree} tree
 * @param {Keys} keys
 * @returns {Tree} Undefined where there is none.
 */
export function get(tree, keys) {
    let value = tree;
    for (let depth = 0; depth < keys.length; depth += 1) {
        value = longForm(value, keys.slice(0, depth));
        if (typeof value !== "object" || value === null) return undefined;
        value = own(value, spelling(value, keys, depth));
    }
    return value;
}

/**
 * @param {Tree} tree
 * @param {Keys} keys
 */
export function textAt(tree, keys) {
    const value = get(tree, keys);
    return typeof value === "string" ? value : "";
}

/**
 * @param {Tree} tree
 * @param {Keys} keys
 * @returns {Tree[]}
 */
export function listAt(tree, keys) {
    const value = longForm(get(tree, keys), keys);
    return Array.isArray(value) ? value : [];
}

/**
 * @param {Tree} tree
 * @param {Keys} keys
 */
export function namesAt(tree, keys) {
    const value = get(tree, keys);
    return isMap(value) ? Object.keys(value) : [];
}

/**
 * Makes what leads there. Undefined removes the value, and each list or map that this leaves empty, unless that is an
 * item or has a name of the user's.
 * @param {Tree} tree
 * @param {Keys} keys
 * @param {Tree} value
 * @param {number} depth
 */
export function set(tree, keys, value, depth = 0) {
    const key = spelling(tree, keys, depth);
    let next = value;
    if (depth < keys.length - 1) {
        const isList = typeof keys[depth + 1] === "number";
        next = longForm(own(tree, key), keys.slice(0, depth + 1));
        if (isList ? !Array.isArray(next) : !isMap(next)) next = isList ? [] : {};
        set(next, keys, value, depth + 1);
        const mayBeEmpty = typeof key === "number" || (depth === 1 && ownNames.has(String(keys[0])));
        if (Object.keys(next).length === 0 && !mayBeEmpty) next = undefined;
    }
    if (next !== undefined)
        Object.defineProperty(tree, key, { value: next, enumerable: true, writable: true, configurable: true });
    else if (Array.isArray(tree)) tree.splice(Number(key), 1);
    else delete tree[key];
}

/**
 * Keeps the entry's place.
 * @param {Tree} tree
 * @param {Keys} keys Of a map.
 * @param {(key: string) => string} rename
 */
export function renameKeys(tree, keys, rename) {
    const map = get(tree, keys);
    if (isMap(map))
        set(tree, keys, Object.fromEntries(Object.entries(map).map(([key, value]) => [rename(key), value])));
}

/**
 * @param {Tree} tree
 * @returns {Tree}
 */
export function copy(tree) {
    return JSON.parse(JSON.stringify(tree));
}

/**
 * Whether the one place lies in the other, or is it.
 * @param {Keys} inner
 * @param {Keys} outer
 */
export function liesIn(inner, outer) {
    return outer.every((key, depth) => String(key).toLowerCase() === String(inner[depth]).toLowerCase());
}
