// A scenario's nodes: what there is, and adding, renaming and removing one with all that refers to it.
import { connectionsOf, partsOf, writeConnection } from "./connections.js";
import { countedNode, namesIn, renameInFormulas, renameInTexts } from "./formulas.js";
import { copy, get, listAt, namesAt, renameKeys, set, textAt } from "./tree.js";

/** @typedef {{name: string, section: string, ports: string[], summary: string}} ScenarioNode */
/** @typedef {{title: string, section: string, name: string, value: Tree}} Template */

const fourWays = ["BOTTOM_1", "LEFT_1", "TOP_1", "RIGHT_1"];
export const templatePorts = new Map([
    ["crossroads", fourWays],
    ["t_junction", ["BOTTOM_1", "LEFT_1", "RIGHT_1"]],
    ["junction", fourWays],
    ["roundabout", fourWays],
    ["on_ramp", ["BOTTOM_1", "BOTTOM_2", "TOP_1"]],
    ["off_ramp", ["BOTTOM_1", "TOP_1", "TOP_2"]],
    ["transition", ["BOTTOM_1", "TOP_1"]],
    ["ramps", ["BOTTOM_1", "TOP_1", "TOP_2", "TOP_3"]],
    ["interchange", fourWays],
]);

const evenArms = new Map([
    ["3", ["BOTTOM_1", "LEFT_1", "RIGHT_1"]],
    ["5", ["BOTTOM_1", "LEFT_1", "TOP_1", "TOP_2", "RIGHT_1"]],
]);

/** @type {Template[]} */
export const templates = [
    { title: "Straight road", section: "courses", name: "straight", value: { path: [{ straight: "1000" }] } },
    {
        title: "Bend",
        section: "courses",
        name: "bend",
        value: {
            path: [{ straight: "300" }, { left: "30 deg", radius: "600", transition: "200" }, { straight: "300" }],
        },
    },
    { title: "Winding country road", section: "courses", name: "country", value: { path: [{ random: "3 km" }] } },
    {
        title: "Village road",
        section: "courses",
        name: "village",
        value: {
            path: [{ straight: "1000" }],
            speed_limit: "50 km/h",
            landscape: { type: "inhabited", altitude: ["1", "5"] },
        },
    },
    { title: "Crossroads", section: "areas", name: "junction", value: { template: "crossroads" } },
    { title: "T-junction", section: "areas", name: "junction", value: { template: "t_junction" } },
    { title: "Roundabout", section: "areas", name: "roundabout", value: { template: "roundabout" } },
    { title: "On-ramp", section: "areas", name: "entry", value: { template: "on_ramp", cross_section: "RQ29.5" } },
    { title: "Off-ramp", section: "areas", name: "exit", value: { template: "off_ramp", cross_section: "RQ29.5" } },
    {
        title: "Cloverleaf",
        section: "areas",
        name: "cross",
        value: { template: "interchange", cross_section: "RQ29.5" },
    },
    {
        title: "Change of cross section",
        section: "areas",
        name: "transition",
        value: { template: "transition", ports: { BOTTOM_1: "RQ10.5", TOP_1: "RQ29.5" } },
    },
];

/** @param {Tree} course */
function pathWords(course) {
    if (textAt(course, ["path"]).toLowerCase() === "auto") return "fits itself";
    const steps = listAt(course, ["path"]);
    if (steps.length !== 1) return `${steps.length} steps`;
    const [kind = "", value = ""] = Object.entries(steps[0])[0] ?? [];
    return typeof value === "string" ? `${kind} ${value}${/\d$/.test(value) ? " m" : ""}` : kind;
}

/**
 * @param {Tree} area
 * @param {string} template
 */
function portsOfArea(area, template) {
    const arms = listAt(area, ["arms"]).map(String);
    const ports = evenArms.get(textAt(area, ["arms"])) ?? (arms.length > 1 ? arms : templatePorts.get(template));
    return (ports ?? namesAt(area, ["ports"])).map((port) => port.toUpperCase());
}

/**
 * @param {Tree} tree
 * @param {Analysis["maps"]} maps
 * @returns {ScenarioNode[]}
 */
export function nodesOf(tree, maps = []) {
    return ["courses", "areas", "maps", "groups"].flatMap((section) =>
        namesAt(tree, [section]).map((name) => {
            const node = get(tree, [section, name]);
            if (section === "courses") return { name, section, ports: ["BEGIN", "END"], summary: pathWords(node) };
            const ports = maps.find((map) => map.node === name)?.ports;
            if (section !== "areas") return { name, section, ports: ports ?? [], summary: section.slice(0, -1) };
            const template = textAt(node, ["template"]).toLowerCase();
            return { name, section, ports: portsOfArea(node, template), summary: template.replace("_", "-") || "area" };
        }),
    );
}

/**
 * @param {string} wanted
 * @param {string[]} taken
 */
export function freeName(wanted, taken) {
    let name = wanted;
    for (let count = 2; taken.includes(name); count += 1) name = `${wanted}_${count}`;
    return name;
}

/**
 * The first node also gives an empty scenario what it must have.
 * @param {Tree} tree
 * @param {Template} template
 * @param {string} name
 */
export function addNode(tree, template, name) {
    if (!get(tree, ["roadloom"])) set(tree, ["roadloom"], "1");
    if (!textAt(tree, ["start", "node"])) set(tree, ["start", "node"], name);
    set(tree, [template.section, name], copy(template.value));
}

/**
 * The node that triggers a rule, or nothing.
 * @param {Tree} rule
 */
export function nodeOfRule(rule) {
    return textAt(rule, ["enter"]) || textAt(rule, ["leave"]) || textAt(rule, ["pass", "node"]);
}

/**
 * Where a rule may name a node. Its settings of lights and gantries are one each, or a list.
 * @param {Tree} rule
 * @returns {Keys[]}
 */
function keysOfNodes(rule) {
    const settings = ["signal", "gantry"].flatMap((action) => {
        const value = get(rule, [action]);
        return Array.isArray(value) ? value.map((_, index) => [action, index, "node"]) : [[action, "node"]];
    });
    return [["enter"], ["leave"], ["pass", "node"], ...settings];
}

/**
 * The keys that say what a rule does, in lower case.
 * @param {Tree} rule
 */
export function actionsOf(rule) {
    return namesAt(rule, [])
        .map((key) => key.toLowerCase())
        .filter((key) => !/^(enter|leave|pass|after|press|every|trial|when|once)$/.test(key));
}

/**
 * @param {Tree} tree
 * @param {ScenarioNode} node
 * @param {string} next
 */
export function renameNode(tree, { name, section }, next) {
    /** @param {string} port */
    const renamed = (port) => (partsOf(port)[0] === name ? `${next}.${partsOf(port)[1]}` : port);
    renameKeys(tree, [section], (key) => (key === name ? next : key));
    for (const connection of connectionsOf(tree).filter((each) =>
        each.alternatives.some(({ to }) => renamed(to) !== to),
    )) {
        connection.alternatives.forEach((alternative) => (alternative.to = renamed(alternative.to)));
        writeConnection(tree, connection);
    }
    renameKeys(tree, ["connections"], renamed);
    const triggers = listAt(tree, ["rules"]).flatMap((rule, index) =>
        keysOfNodes(rule).map((keys) => ["rules", index, ...keys]),
    );
    for (const keys of [["start", "node"], ["design", "then"], ...triggers])
        if (textAt(tree, keys) === name) set(tree, keys, next);
    renameInFormulas(tree, (word) => (countedNode(word) === name ? `${partsOf(word)[0]}.${next}` : word));
}

/**
 * @param {Tree} tree
 * @param {string} name
 * @param {string} next
 */
export function renameVariable(tree, name, next) {
    /** @param {string} word */
    const renamed = (word) => (word === name ? next : word);
    renameKeys(tree, ["variables"], renamed);
    listAt(tree, ["rules"]).forEach((_, index) => renameKeys(tree, ["rules", index, "set"], renamed));
    renameInFormulas(tree, renamed);
    renameInTexts(tree, name, next);
}

/** @param {Tree} tree */
function actorsOf(tree) {
    return nodesOf(tree).flatMap(({ name, section }) => namesAt(tree, [section, name, "actors"]));
}

/**
 * Removes the rules that only a node or its actors can trigger, and the actions on those actors.
 * @param {Tree} tree
 * @param {string} node
 * @param {string[]} actors
 */
function removeRules(tree, node, actors) {
    /** @param {Tree} rule */
    const isTriggered = (rule) => {
        const actor = textAt(rule, ["after"]);
        if (actor) return actors.includes(actor);
        if (nodeOfRule(rule)) return nodeOfRule(rule) === node;
        if (["press", "every", "trial"].some((key) => textAt(rule, [key]))) return false;
        const names = namesIn(textAt(rule, ["when"]));
        return names.length > 0 && names.every((name) => countedNode(name) === node);
    };
    const rules = listAt(tree, ["rules"]).filter((rule) => {
        const actions = ["stage", "release"].filter((key) => actors.includes(textAt(rule, [key])));
        for (const key of actions) set(rule, [key], undefined);
        const isLeftIdle = actions.length > 0 && actionsOf(rule).length === 0;
        return !isLeftIdle && !isTriggered(rule);
    });
    set(tree, ["rules"], rules.length > 0 ? rules : undefined);
}

/**
 * @param {Tree} tree
 * @param {ScenarioNode} node
 */
export function removeNode(tree, { name, section }) {
    const actors = namesAt(tree, [section, name, "actors"]);
    set(tree, [section, name], undefined);
    for (const connection of connectionsOf(tree)) {
        const alternatives = connection.alternatives.filter(
            ({ to }) => ![connection.from, to].some((port) => partsOf(port)[0] === name),
        );
        if (alternatives.length < connection.alternatives.length)
            writeConnection(tree, { ...connection, alternatives });
    }
    // Another node may have an actor of the same name.
    const remaining = actorsOf(tree);
    const gone = actors.filter((actor) => !remaining.includes(actor));
    removeRules(tree, name, gone);
    const [first] = nodesOf(tree);
    if (textAt(tree, ["start", "node"]) === name) moveStart(tree, first?.name);
}

/**
 * It keeps the speed.
 * @param {Tree} tree
 * @param {string | undefined} name
 */
export function moveStart(tree, name) {
    set(tree, ["start", "node"], name);
    for (const key of ["s", "lane", "road"]) set(tree, ["start", key], undefined);
}
