// What the scenario's JSON Schema says of a key: its keywords, its default, and whether it takes a formula.
import { insist } from "./api.js";

/** @type {Schema} */
let root = {};

export async function loadSchema() {
    root = JSON.parse(await (await insist("GET", "scenario.schema.json")).text());
}

/**
 * The schema with its alternatives. One item may stand in place of a list, so the items' forms count too.
 * @param {Schema} schema
 * @returns {Schema[]}
 */
function formsOf(schema) {
    return [schema, ...(schema.anyOf ?? (schema.items ? [schema.items] : [])).flatMap(formsOf)];
}

/**
 * All forms that the value at these keys may have.
 * @param {Keys} keys
 */
function formsAt(keys) {
    let forms = [root];
    for (const key of keys.filter((each) => typeof each === "string").map((each) => String(each).toLowerCase()))
        forms = forms.flatMap((form) => form.properties?.[key] ?? (form.additionalProperties || [])).flatMap(formsOf);
    return forms;
}

/** @param {Keys} keys */
export function keywordsAt(keys) {
    return formsAt(keys).flatMap((form) => form.enum ?? []);
}

/** @param {Keys} keys */
export function defaultAt(keys) {
    return formsAt(keys).find((form) => form["x-default"])?.["x-default"] ?? "";
}

/**
 * @param {Keys} keys
 * @param {string} text The value there.
 */
export function isFormula(keys, text) {
    return formsAt(keys).some((form) => form["x-formula"]) && !keywordsAt(keys).includes(text.toLowerCase());
}
