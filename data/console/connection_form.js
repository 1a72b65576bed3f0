// What follows each port of a node.
import { changeConnection, connect, connectionAt, connectionsOf, partsOf } from "./connections.js";
import { element } from "./dom.js";
import { card, hint, row } from "./fields.js";

/** @typedef {import("./fields.js").Fields} Fields */
/** @typedef {import("./connections.js").Connection} Connection */

const ways = [
    ["first", "the first that holds"],
    ["random", "at random"],
    ["cycle", "each in turn"],
    ["shuffle", "shuffled"],
    ["latin_square", "by a Latin square"],
];

/**
 * @param {Fields} fields
 * @param {Connection} connection
 * @param {number} index
 * @param {string[]} ports
 */
function alternativeCard(fields, connection, index, ports) {
    const { from, choose, alternatives } = connection;
    const keys = ["connections", connection.key, ...(choose === "first" ? [] : ["among"]), index];
    /** @param {(connection: Connection) => void} change */
    const onTree = (change) => (/** @type {Tree} */ tree) => changeConnection(tree, from, change);
    /** @param {"to" | "when" | "weight"} part */
    const take = (part) => (/** @type {string} */ text) =>
        fields.draft.change(onTree((own) => (own.alternatives[index][part] = text)));
    const { to, when, weight } = alternatives[index];
    const isLast = index === alternatives.length - 1;
    return card(
        `${from} to ${to}`,
        row(
            fields.choice("Leads to", [...keys, "to"], to, ports, take("to")),
            index > 0 &&
                fields.button(
                    "↑",
                    onTree((own) => own.alternatives.splice(index - 1, 0, ...own.alternatives.splice(index, 1))),
                    "Move this alternative up",
                ),
            fields.button(
                "✕",
                onTree((own) => own.alternatives.splice(index, 1)),
                "Remove this alternative",
            ),
        ),
        (alternatives.length > 1 || when !== "") &&
            row(
                fields.input(
                    "When",
                    [...keys, "when"],
                    when,
                    choose !== "first" ? "always" : isLast ? "otherwise" : "such as misses >= 3",
                    take("when"),
                ),
                choose === "random" && fields.input("Weight", [...keys, "weight"], weight, "1", take("weight")),
            ),
    );
}

/**
 * @param {Fields} fields
 * @param {import("./nodes.js").ScenarioNode} node
 */
export function connectionGroup(fields, node) {
    const ports = fields.draft.nodes.flatMap((each) => each.ports.map((port) => `${each.name}.${port}`));
    // Also those of ports that the node no longer has, so that they can be removed.
    const written = connectionsOf(fields.tree)
        .map(({ from }) => partsOf(from))
        .filter(([name]) => name === node.name);
    const names = new Set([...node.ports.map((port) => port.toUpperCase()), ...written.map(([, port]) => port)]);
    const connections = [...names].map((port) => connectionAt(fields.tree, `${node.name}.${port}`));
    /** @param {Connection} connection */
    const parts = (connection) => {
        const { from, key, choose, alternatives } = connection;
        const takeWay = (/** @type {string} */ way) =>
            fields.reshape((tree) => changeConnection(tree, from, (own) => (own.choose = way)));
        const add = (/** @type {string} */ to) => fields.reshape((tree) => connect(tree, from, to));
        return element(
            "div",
            { role: "group", "aria-label": `After ${from}` },
            alternatives.length > 0 && element("h3", {}, `After ${from}`),
            alternatives.length > 1 && fields.choice("Choose", ["connections", key, "choose"], choose, ways, takeWay),
            ...alternatives.map((_, index) => alternativeCard(fields, connection, index, ports)),
            fields.choice(
                alternatives.length > 0 ? "Or else" : `After ${from.slice(node.name.length + 1)}`,
                ["#add", from],
                "",
                [["", "connect to…"], ...ports],
                add,
            ),
        );
    };
    const hasChoice = connections.some(({ alternatives }) => alternatives.length > 1);
    return fields.group(
        "Connections",
        true,
        ...connections.sort((a, b) => Math.sign(b.alternatives.length) - Math.sign(a.alternatives.length)).map(parts),
        hasChoice &&
            hint("A condition can read your variables, visits.NODE, before.NODE, speed, sdlp, headway and more."),
    );
}
