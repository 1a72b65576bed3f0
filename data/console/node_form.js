// The form of the selected node.
import { connectionGroup } from "./connection_form.js";
import { heightGroup, objectGroup, pathGroup } from "./course_form.js";
import { element } from "./dom.js";
import { addNode, freeName, moveStart, removeNode, renameNode, templatePorts } from "./nodes.js";
import { crossSectionNames, crowdFields, landscapeFields, roadFields, trafficFields } from "./road_fields.js";
import { ruleGroup } from "./rule_form.js";
import { copy, get, isMap, listAt, set, textAt } from "./tree.js";

/** @typedef {import("./fields.js").Fields} Fields */
/** @typedef {import("./nodes.js").ScenarioNode} ScenarioNode */

const controls = [
    ["", "default"],
    ["priority", "a priority road"],
    ["right_before_left", "right before left"],
    ["all_way_stop", "all-way stop"],
    ["signals", "traffic lights"],
    "none",
];

/**
 * @param {Fields} fields
 * @param {Keys} keys
 * @param {ScenarioNode} node
 */
function areaGroup(fields, keys, node) {
    const control = [...keys, "control"];
    const priority = listAt(fields.tree, [...control, "priority"]);
    const through = [node.ports[0], node.ports.includes("TOP_1") ? "TOP_1" : node.ports[1]];
    /** @param {string} value */
    const takeControl = (value) =>
        fields.reshape((tree) =>
            set(tree, control, value === "priority" ? { priority: [...through] } : value || undefined),
        );
    /** @param {string} port */
    const portField = (port) => {
        const own = [...keys, "ports", port];
        return fields.select(
            `Road at ${port}`,
            isMap(get(fields.tree, own)) ? [...own, "cross_section"] : own,
            crossSectionNames(fields),
            "default",
        );
    };
    return fields.group(
        "Area",
        true,
        fields.select(
            "Template",
            [...keys, "template"],
            [...templatePorts.keys()].map((name) => [name, name.replace("_", "-")]),
        ),
        fields.choice(
            "Right of way",
            control,
            priority.length > 0 ? "priority" : textAt(fields.tree, control),
            controls,
            takeControl,
        ),
        ...priority.map((_, index) =>
            fields.select(index === 0 ? "Priority from" : "And from", [...control, "priority", index], node.ports),
        ),
        ...node.ports.map(portField),
    );
}

/**
 * @param {Fields} fields
 * @param {ScenarioNode} node
 */
function nodeButtons(fields, node) {
    const { draft } = fields;
    const twin = freeName(
        node.name,
        draft.nodes.map(({ name }) => name),
    );
    const duplicate = () => {
        const value = copy(get(fields.tree, [node.section, node.name]));
        draft.change((tree) => addNode(tree, { title: "", section: node.section, name: twin, value }, twin));
        draft.select(twin);
    };
    const remove = () => {
        draft.change((tree) => removeNode(tree, node));
        draft.select("");
    };
    const startHere = (/** @type {Tree} */ tree) => moveStart(tree, node.name);
    return element(
        "div",
        { class: "buttons" },
        textAt(fields.tree, ["start", "node"]) !== node.name && fields.button("Start here", startHere),
        element("button", { class: "small", click: duplicate }, "Duplicate"),
        element("button", { class: "small danger", click: remove }, "Delete"),
    );
}

/**
 * @param {Fields} fields
 * @param {ScenarioNode} node
 */
export function nodeForm(fields, node) {
    const { draft } = fields;
    const keys = [node.section, node.name];
    const kind = { courses: "Course", areas: "Area", maps: "Map", groups: "Group" }[node.section];
    const isCourse = node.section === "courses";
    /** @param {string} next */
    const rename = (next) => {
        draft.change((tree) => renameNode(tree, node, next));
        if (draft.selected === node.name) draft.select(next);
    };
    return [
        element("h2", {}, `${kind} ${node.name}`),
        fields.name(
            "Name",
            keys,
            draft.nodes.map(({ name }) => name),
            rename,
        ),
        ["maps", "groups"].includes(node.section) && fields.text("File", [...keys, "file"]),
        ...(node.section === "maps" ? [] : roadFields(fields, keys)),
        nodeButtons(fields, node),
        isCourse && pathGroup(fields, keys),
        node.section === "areas" && areaGroup(fields, keys, node),
        connectionGroup(fields, node),
        ruleGroup(fields, node.name),
        isCourse && heightGroup(fields, keys),
        fields.group("Landscape", false, ...landscapeFields(fields, keys)),
        isCourse && objectGroup(fields, keys),
        fields.group("Traffic", false, ...trafficFields(fields, keys)),
        fields.group("Crowds", false, ...crowdFields(fields, keys)),
    ];
}
