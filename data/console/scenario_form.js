// The form of the scenario as a whole, shown while no node is selected.
import { element } from "./dom.js";
import { card, hint, row } from "./fields.js";
import { freeName } from "./nodes.js";
import { crowdFields, landscapeFields, roadFields, trafficFields } from "./road_fields.js";
import { ruleGroup, variableGroup } from "./rule_form.js";
import { copy, get, listAt, namesAt, set } from "./tree.js";

/** @typedef {import("./fields.js").Fields} Fields */

const sectionsWithoutForms = ["design", "session", "tasks", "buttons", "scales", "streams", "gaze", "staircases"];

/**
 * @param {Fields} fields
 * @param {string} name
 */
function crossSectionCard(fields, name) {
    const keys = ["cross_sections", name];
    const isMirrored = get(fields.tree, [...keys, "both"]) !== undefined;
    /** @param {string} side */
    const strips = (side) => [
        element("h3", {}, `${side === "both" ? "Each side" : `On the ${side}`}, from the centre outward`),
        ...listAt(fields.tree, [...keys, side]).map((_, index) => {
            const own = [...keys, side, index];
            return row(
                fields.select("Strip", [...own, "type"]),
                fields.text("Width", [...own, "width"]),
                fields.select("Barrier", [...own, "barrier"]),
                fields.raise(own, "this strip"),
                fields.remove(own, "this strip"),
            );
        }),
        fields.append("Add a strip", [...keys, side], { type: "verge", width: "1.5" }),
    ];
    /** @param {Tree} tree */
    const part = (tree) => {
        for (const side of ["left", "right"]) set(tree, [...keys, side], copy(get(tree, [...keys, "both"])));
        set(tree, [...keys, "both"], undefined);
    };
    return card(
        `Cross section ${name}`,
        element(
            "div",
            { class: "buttons" },
            element("b", { class: "spring" }, name),
            isMirrored && fields.button("Let the sides differ", part),
            fields.remove(keys, name),
        ),
        ...(isMirrored ? ["both"] : ["left", "right"]).flatMap(strips),
    );
}

/** @param {Fields} fields */
function crossSectionGroup(fields) {
    const names = namesAt(fields.tree, ["cross_sections"]);
    const add = (/** @type {Tree} */ tree) =>
        set(tree, ["cross_sections", freeName("my_road", names)], {
            both: [
                { type: "driving", width: "3.5" },
                { type: "verge", width: "1.5" },
            ],
        });
    return fields.group(
        "Your own cross sections",
        false,
        ...names.map((name) => crossSectionCard(fields, name)),
        element("div", { class: "buttons" }, fields.button("Add a cross section", add)),
    );
}

/** @param {Fields} fields */
export function scenarioForm(fields) {
    const names = fields.draft.nodes.map(({ name }) => name);
    if (names.length === 0)
        return [
            element("h2", {}, "A new scenario"),
            hint("A scenario has nodes: courses, which are roads without turn-offs, and areas, such as junctions."),
            hint("Add some, and connect their ports. Where a port has alternatives, the road can adapt."),
        ];
    const inText = sectionsWithoutForms.filter((key) => get(fields.tree, [key]) !== undefined);
    return [
        element("h2", {}, "Whole scenario"),
        fields.text("Title", ["name"], "the file's name"),
        fields.select("Start on", ["start", "node"], names),
        fields.text("Start distance", ["start", "s"]),
        fields.text("Start speed", ["start", "speed"]),
        fields.text("Visibility", ["visibility"]),
        fields.select("Drive on the", ["drive_on"]),
        fields.text("Random seed", ["seed"]),
        inText.length > 0 && hint(`In the text, it also has: ${inText.join(", ")}.`),
        variableGroup(fields),
        ruleGroup(fields, ""),
        fields.group(
            "Defaults for all nodes",
            false,
            ...roadFields(fields, ["defaults"]),
            ...landscapeFields(fields, ["defaults"]),
        ),
        fields.group("Traffic", false, ...trafficFields(fields, [])),
        fields.group("Crowds", false, ...crowdFields(fields, [])),
        fields.group(
            "Weather",
            false,
            fields.text("Time of day", ["weather", "time_of_day"], "14:00"),
            fields.text("Fog", ["weather", "fog"], "none, or such as 150 m"),
        ),
        crossSectionGroup(fields),
    ];
}
