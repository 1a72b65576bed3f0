// The boxes and edges that stand for a scenario.
import { conditionWords, connectionsOf, partsOf } from "./connections.js";

/** @typedef {{top: string[], bottom: string[], joined: string[], width: number}} Outside */
/** @typedef {import("./nodes.js").ScenarioNode & Outside} Box */
/** @typedef {{from: number, from_port: number, to: number, to_port: number}} Ends */
/** @typedef {Ends & {key: string, label: string, title: string}} Edge */

export const boxHeight = 56;
const longestLabel = 36;

/** @param {string} port */
export function portWidth(port) {
    return 6.2 * port.length + 12;
}

/**
 * A port is on top where roads only lead to it, so that edges run downward.
 * @param {Tree} tree
 * @param {import("./nodes.js").ScenarioNode[]} nodes
 */
export function graphOf(tree, nodes) {
    const connections = connectionsOf(tree);
    const sources = new Set(connections.map(({ from }) => from));
    const targets = new Set(connections.flatMap(({ alternatives }) => alternatives.map(({ to }) => to)));
    const named = [...new Set([...sources, ...targets])].map(partsOf);

    /** @type {Map<string, [number, number]>} */
    const places = new Map();
    /** @type {Box[]} */
    const boxes = nodes.map((node, index) => {
        const isUnread = ["maps", "groups"].includes(node.section) && node.ports.length === 0;
        const ports = isUnread ? named.filter(([name]) => name === node.name).map(([, port]) => port) : node.ports;
        const full = (/** @type {string} */ port) => `${node.name}.${port.toUpperCase()}`;
        const top = ports.filter(
            (port) => !sources.has(full(port)) && (targets.has(full(port)) || /BEGIN$|^BOTTOM/.test(port)),
        );
        const bottom = ports.filter((port) => !top.includes(port));
        [...top, ...bottom].forEach((port, number) => places.set(full(port), [index, number]));
        const rowWidth = (Math.max(0, ...ports.map(portWidth)) + 6) * Math.max(top.length, bottom.length);
        const width = Math.ceil(Math.max(136, 9.5 * node.name.length + 24, rowWidth));
        return {
            ...node,
            top,
            bottom,
            width,
            joined: ports.filter((port) => sources.has(full(port)) || targets.has(full(port))),
        };
    });

    /** @type {Edge[]} */
    const edges = connections.flatMap((connection) =>
        connection.alternatives.flatMap((alternative, index) => {
            const from = places.get(connection.from);
            const to = places.get(alternative.to);
            if (!from || !to) return [];
            const words = conditionWords(connection, index);
            const label = words.length > longestLabel ? `${words.slice(0, longestLabel - 1)}…` : words;
            const title = `${connection.from} to ${alternative.to}${words && `: ${words}`}`;
            return [
                { key: connection.key, from: from[0], from_port: from[1], to: to[0], to_port: to[1], label, title },
            ];
        }),
    );
    return { boxes, edges };
}

/**
 * All that the places depend on.
 * @param {ReturnType<typeof graphOf>} graph
 */
export function layoutRequest({ boxes, edges }) {
    return {
        nodes: boxes.map(({ width, top, bottom }) => ({
            width,
            height: boxHeight + 16,
            top: top.length,
            bottom: bottom.length,
        })),
        edges: edges.map(({ from, from_port, to, to_port, label }) => ({
            from,
            from_port,
            to,
            to_port,
            label_width: 20 * Math.ceil(label.length / 2.8),
        })),
    };
}
