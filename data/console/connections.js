// A scenario's connections, in any of the forms that they may be written in.
import { get, isMap, listAt, namesAt, set, textAt } from "./tree.js";

/** @typedef {{to: string, when: string, weight: string}} Alternative */
/** @typedef {{key: string, from: string, choose: string, alternatives: Alternative[]}} Connection */

/**
 * @param {string} port "node.PORT"
 * @returns {[string, string]}
 */
export function partsOf(port) {
    const dot = port.indexOf(".");
    return dot < 0
        ? [port.trim(), ""]
        : [
              port.slice(0, dot).trim(),
              port
                  .slice(dot + 1)
                  .trim()
                  .toUpperCase(),
          ];
}

/** @param {string} port */
function plain(port) {
    return port === "" ? "" : partsOf(port).join(".");
}

/**
 * @param {Tree} tree
 * @returns {Connection[]}
 */
export function connectionsOf(tree) {
    return namesAt(tree, ["connections"]).map((key) => {
        const entry = get(tree, ["connections", key]);
        const items = get(entry, ["among"]) ? listAt(tree, ["connections", key, "among"]) : [entry].flat();
        const alternatives = items.map((item) => ({
            to: plain(isMap(item) ? textAt(item, ["to"]) : String(item)),
            when: textAt(item, ["when"]),
            weight: textAt(item, ["weight"]),
        }));
        return { key, from: plain(key), choose: textAt(entry, ["choose"]).toLowerCase() || "first", alternatives };
    });
}

/**
 * @param {Tree} tree
 * @param {string} from
 * @returns {Connection}
 */
export function connectionAt(tree, from) {
    return (
        connectionsOf(tree).find((each) => each.from === plain(from)) ?? {
            key: from,
            from,
            choose: "first",
            alternatives: [],
        }
    );
}

/**
 * Writes a port's entry in the shortest form that is no shorter than its present one, which may have comments.
 * @param {Tree} tree
 * @param {Connection} connection
 */
export function writeConnection(tree, { key, choose, alternatives }) {
    const before = get(tree, ["connections", key]);
    const isPlain =
        alternatives.every(({ when, weight }) => !when && !weight) && !(Array.isArray(before) && before.some(isMap));
    const items = alternatives.map((each) =>
        isPlain ? each.to : Object.fromEntries(Object.entries(each).filter(([, value]) => value)),
    );
    const per = textAt(before, ["per"]);
    const entry =
        choose !== "first"
            ? { choose, ...(per ? { per } : {}), among: items }
            : items.length === 1 && isPlain && !Array.isArray(before)
              ? items[0]
              : items;
    set(tree, ["connections", key], items.length > 0 ? entry : undefined);
}

/**
 * @param {Tree} tree
 * @param {string} from
 * @param {(connection: Connection) => void} change
 */
export function changeConnection(tree, from, change) {
    const connection = connectionAt(tree, from);
    change(connection);
    writeConnection(tree, connection);
}

/**
 * The new alternative comes before one that always holds, or it would never be taken.
 * @param {Tree} tree
 * @param {string} from
 * @param {string} to
 */
export function connect(tree, from, to) {
    changeConnection(tree, from, ({ choose, alternatives }) => {
        const isLastCatchAll =
            choose === "first" && alternatives.length > 0 && !alternatives[alternatives.length - 1].when;
        alternatives.splice(alternatives.length - (isLastCatchAll ? 1 : 0), 0, { to, when: "", weight: "" });
    });
}

/**
 * What an edge says of its alternative.
 * @param {Connection} connection
 * @param {number} index
 */
export function conditionWords({ choose, alternatives }, index) {
    const { when, weight } = alternatives[index];
    if (choose !== "first")
        return [choose.replace("_", " "), weight && `× ${weight}`, when && `if ${when}`].filter(Boolean).join(" ");
    if (when) return when;
    const isShadowed = alternatives.slice(0, index).some((earlier) => !earlier.when);
    return alternatives.length === 1 ? "" : isShadowed ? "never" : index === 0 ? "always" : "otherwise";
}
