// Rules and variables.
import { element } from "./dom.js";
import { card, hint, row } from "./fields.js";
import { actionsOf, freeName, nodeOfRule, renameVariable } from "./nodes.js";
import { get, listAt, namesAt, renameKeys, set, textAt } from "./tree.js";

/** @typedef {import("./fields.js").Fields} Fields */

const triggers = [
    ["enter", "enters"],
    ["leave", "leaves"],
    ["pass", "passes a point on"],
    ["when", "meets a condition"],
];
/** Those that have no place on the road. */
const otherTriggers = [
    ["after", "After the reaction to"],
    ["press", "At a press of"],
    ["every", "Every"],
    ["trial", "At a trial's"],
];
const actionsWithFields = ["say", "mark", "weather", "set", "stop"];

/**
 * @param {Fields} fields
 * @param {Keys} keys
 */
function triggerRows(fields, keys) {
    const rule = get(fields.tree, keys);
    const names = fields.draft.nodes.map(({ name }) => name);
    const [other, label] = otherTriggers.find(([key]) => get(rule, [key]) !== undefined) ?? [];
    if (other && label)
        return [
            row(fields.text(label, [...keys, other], "", true), fields.remove(keys, "this rule")),
            fields.text("Only if", [...keys, "when"], "speed > 50 km/h"),
        ];
    const trigger = ["enter", "leave", "pass"].find((key) => get(rule, [key]) !== undefined) ?? "when";
    const node = nodeOfRule(rule) || names[0];
    /** @param {string} next */
    const become = (next) =>
        fields.reshape((tree) => {
            if (trigger !== "when") set(tree, [...keys, trigger], undefined);
            const value =
                next === "pass" ? { node, s: "100" } : next === "when" ? textAt(rule, ["when"]) || "time > 60 s" : node;
            set(tree, keys, { [next]: value, ...get(tree, keys) });
        });
    return [
        row(
            fields.choice("When the driver", [...keys, "#trigger"], trigger, triggers, become),
            trigger !== "when" &&
                fields.select("Node", trigger === "pass" ? [...keys, "pass", "node"] : [...keys, trigger], names),
            fields.remove(keys, "this rule"),
        ),
        trigger === "pass" && fields.text("At the distance", [...keys, "pass", "s"]),
        fields.text(trigger === "when" ? "Condition" : "Only if", [...keys, "when"], "speed > 50 km/h"),
    ];
}

/**
 * @param {Fields} fields
 * @param {Keys} keys Of a rule's `set`.
 */
function assignmentRows(fields, keys) {
    const assigned = namesAt(fields.tree, keys);
    const free = namesAt(fields.tree, ["variables"]).filter((name) => !assigned.includes(name));
    const rows = assigned.map((name) =>
        row(
            fields.choice("Set", [...keys, name, "#name"], name, free, (next) =>
                fields.reshape((tree) => renameKeys(tree, keys, (key) => (key === name ? next : key))),
            ),
            fields.text("To", [...keys, name], "", true),
            fields.remove([...keys, name], `the setting of ${name}`),
        ),
    );
    return [
        ...rows,
        free.length > 0 &&
            element(
                "div",
                { class: "buttons" },
                fields.button("Set a variable", (tree) => set(tree, [...keys, free[0]], `${free[0]} + 1`)),
            ),
    ];
}

/**
 * @param {Fields} fields
 * @param {string} node Only its rules are shown, unless it is empty.
 */
export function ruleGroup(fields, node) {
    const cards = listAt(fields.tree, ["rules"]).flatMap((rule, index) => {
        const keys = ["rules", index];
        if (node && nodeOfRule(rule) !== node) return [];
        const others = actionsOf(rule).filter((key) => !actionsWithFields.includes(key));
        return card(
            `Rule ${index + 1}`,
            ...triggerRows(fields, keys),
            fields.text("Say", [...keys, "say"], "a message for the driver"),
            fields.text("Mark", [...keys, "mark"], "a label in the data"),
            fields.text("Fog", [...keys, "weather", "fog"], "such as 150 m, or none"),
            ...assignmentRows(fields, [...keys, "set"]),
            others.length > 0 && hint(`In the text, it also has: ${others.join(", ")}.`),
            fields.check("End the drive", [...keys, "stop"]),
            fields.check("Only once", [...keys, "once"]),
        );
    });
    return fields.group(
        "Rules",
        true,
        ...cards,
        fields.append("Add a rule", ["rules"], node ? { enter: node } : { when: "time > 60 s" }),
    );
}

/** @param {Fields} fields */
export function variableGroup(fields) {
    const names = namesAt(fields.tree, ["variables"]);
    const rows = names.map((name) =>
        row(
            fields.name("Variable", ["variables", name], names, (next) =>
                fields.reshape((tree) => renameVariable(tree, name, next)),
            ),
            fields.text("Starts at", ["variables", name], "", true),
            fields.remove(["variables", name], name),
        ),
    );
    return fields.group(
        "Variables",
        true,
        ...rows,
        names.length === 0 && hint("Rules set variables, and the conditions on connections read them."),
        element(
            "div",
            { class: "buttons" },
            fields.button("Add a variable", (tree) => set(tree, ["variables", freeName("count", names)], "0")),
        ),
    );
}
