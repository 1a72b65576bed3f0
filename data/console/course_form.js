// A course's path, heights and objects.
import { card, hint, row } from "./fields.js";
import { copy, get, listAt, set, textAt } from "./tree.js";

/** @typedef {import("./fields.js").Fields} Fields */
/** @typedef {{words: string, value: Tree, fields: [string, string, string?][]}} StepKind */

/**
 * @param {string} side
 * @returns {StepKind}
 */
function bend(side) {
    return {
        words: `Bend to the ${side}`,
        value: { [side]: "30 deg", radius: "500" },
        fields: [
            ["Angle", side],
            ["Radius", "radius"],
            ["Easing", "transition", "0 m"],
        ],
    };
}

/** @type {Map<string, StepKind>} */
const stepKinds = new Map([
    ["straight", { words: "Straight", value: { straight: "500" }, fields: [["Length", "straight"]] }],
    ["left", bend("left")],
    ["right", bend("right")],
    [
        "random",
        {
            words: "Random bends",
            value: { random: "2 km" },
            fields: [
                ["Length", "random"],
                ["Design speed", "design_speed", "the limit"],
            ],
        },
    ],
    [
        "arc",
        {
            words: "Arc",
            value: { arc: "200", radius: "500" },
            fields: [
                ["Length", "arc"],
                ["Radius, left +", "radius"],
            ],
        },
    ],
    [
        "clothoid",
        {
            words: "Clothoid",
            value: { clothoid: "100" },
            fields: [
                ["Length", "clothoid"],
                ["To radius", "to_radius", "straight"],
            ],
        },
    ],
    [
        "through",
        {
            words: "Through points",
            value: {
                through: [
                    ["200", "10"],
                    ["400", "-30"],
                ],
            },
            fields: [],
        },
    ],
]);

/**
 * @param {Fields} fields
 * @param {Keys} keys Of a list of pairs.
 * @param {[string, string]} labels
 */
function pairRows(fields, keys, labels) {
    const pairs = listAt(fields.tree, keys);
    const [along = "", value = "0"] = pairs[pairs.length - 1] ?? [];
    const next = [pairs.length === 0 ? "0" : `${parseFloat(along) * (/km/i.test(along) ? 1000 : 1) + 300}`, value];
    return [
        ...pairs.map((_, index) =>
            row(
                ...labels.map((label, part) => fields.text(label, [...keys, index, part], "", true)),
                fields.remove([...keys, index], `point ${index + 1}`),
            ),
        ),
        fields.append("Add a point", keys, next),
    ];
}

/**
 * @param {Fields} fields
 * @param {Keys} keys
 * @param {number} number
 */
function stepCard(fields, keys, number) {
    const name = [...stepKinds.keys()].find((key) => get(fields.tree, [...keys, key]) !== undefined) ?? "";
    /** @param {string} next */
    const become = (next) =>
        fields.reshape((tree) => {
            const step = copy(stepKinds.get(next)?.value);
            const isBend = [name, next].map((kind) => kind === "left" || kind === "right");
            if (isBend[0] === isBend[1] && ![name, next].includes("through"))
                set(step, [next], get(tree, [...keys, name]) ?? step[next]);
            if (isBend[0] && isBend[1])
                for (const key of ["radius", "transition"]) set(step, [key], get(tree, [...keys, key]));
            set(tree, keys, step);
        });
    const parts = (stepKinds.get(name)?.fields ?? []).map(([label, key, example]) =>
        fields.text(label, [...keys, key], example, key === name),
    );
    const kind = fields.choice(
        `Step ${number}`,
        [...keys, "#kind"],
        name,
        [...stepKinds].map(([key, { words }]) => [key, words]),
        become,
    );
    const buttons = [fields.raise(keys, `step ${number}`), fields.remove(keys, `step ${number}`)];
    if (parts.length === 1) return card(`Step ${number}`, row(kind, ...parts, ...buttons));
    return card(
        `Step ${number}`,
        row(kind, ...buttons),
        ...(name === "through" ? pairRows(fields, [...keys, name], ["Ahead", "To the left"]) : [row(...parts)]),
    );
}

/**
 * @param {Fields} fields
 * @param {Keys} keys
 */
export function pathGroup(fields, keys) {
    const path = [...keys, "path"];
    if (textAt(fields.tree, path).toLowerCase() === "auto")
        return fields.group("Path", true, hint("It fits itself between its two neighbours."));
    return fields.group(
        "Path",
        true,
        ...listAt(fields.tree, path).map((_, index) => stepCard(fields, [...path, index], index + 1)),
        fields.append("Add a step", path, { straight: "500" }),
    );
}

/**
 * @param {Fields} fields
 * @param {Keys} keys
 */
export function heightGroup(fields, keys) {
    const bank = [...keys, "bank"];
    return fields.group(
        "Heights and banking",
        false,
        ...pairRows(fields, [...keys, "elevation"], ["Distance", "Height"]),
        Array.isArray(get(fields.tree, bank))
            ? card("Banking", ...pairRows(fields, bank, ["Distance", "Slope"]))
            : fields.select("Banking", bank, [["auto", "by the guidelines"]], "none"),
        fields.text("Design speed", [...keys, "design_speed"], "such as 100 km/h"),
        hint("With a design speed, the course is checked against the guidelines."),
    );
}

/**
 * @param {Fields} fields
 * @param {Keys} keys
 */
export function objectGroup(fields, keys) {
    const objects = [...keys, "objects"];
    const cards = listAt(fields.tree, objects).map((object, index) => {
        const own = [...objects, index];
        const what =
            get(object, ["model"]) === undefined
                ? [fields.text("Type", [...own, "type"]), fields.text("Text", [...own, "text"])]
                : [fields.text("Model", [...own, "model"])];
        return card(
            `Object ${index + 1}`,
            row(...what, fields.remove(own, `object ${index + 1}`)),
            row(
                fields.text("Distance", [...own, "s"]),
                fields.text("From the edge", [...own, "d"]),
                fields.select("Side", [...own, "side"]),
            ),
        );
    });
    return fields.group(
        "Signs and objects",
        false,
        ...cards,
        fields.append("Add a sign", objects, { type: "sign", text: "Lindau", s: "100" }),
    );
}
