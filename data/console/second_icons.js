// The scenario's icons, and the signs that the second display has in place of words.
import { shape } from "./dom.js";

/**
 * @param {number} x
 * @param {number} y
 * @param {number} radius
 */
function circle(x, y, radius) {
    return `M${x - radius} ${y}a${radius} ${radius} 0 1 0 ${2 * radius} 0a${radius} ${radius} 0 1 0 ${-2 * radius} 0z`;
}

/** @type {Record<string, {lines?: string, solid?: string}>} Paths in a square of 24. */
const icons = {
    dot: { solid: circle(12, 12, 8) },
    warning: { lines: "M12 3L22.5 21H1.5zM12 9.5v5M12 17.8v.1" },
    left: { lines: "M21 12H3M10 5l-7 7 7 7" },
    right: { lines: "M3 12h18M14 5l7 7-7 7" },
    straight: { lines: "M12 21V3M5 10l7-7 7 7" },
    stop: { lines: "M8 2h8l6 6v8l-6 6H8l-6-6V8zM7 12h10" },
    hands: {
        lines: `${circle(12, 12, 9)}${circle(12, 12, 2)}M3 12h7M14 12h7M12 14v7`,
        solid: "M2 7h3v6H2zM19 7h3v6h-3z",
    },
    phone: { lines: "M8 2h8l1.5 1.5v17L16 22H8l-1.5-1.5v-17zM11 18.5h2" },
    check: { lines: "M3 13l6 6L21 5" },
    cross: { lines: "M4 4l16 16M20 4L4 20" },

    pause: { solid: "M7 5h2v14H7zM15 5h2v14h-2z" },
    offline: { lines: "M2 9a15 15 0 0 1 20 0M5.5 12.5a10 10 0 0 1 13 0M9 16a5 5 0 0 1 6 0M12 19.5v.1M4 3l16 18" },
    lock: { lines: "M5 11h14v10H5zM8 11V7a4 4 0 0 1 8 0v4M12 15v2" },
    full_screen: { lines: "M3 9V3h6M15 3h6v6M21 15v6h-6M9 21H3v-6" },
    road: { lines: "M8 3L3 21M16 3l5 18M12 4v2M12 10v3M12 17v4" },
};

/** @param {string} name */
export function icon(name) {
    const { lines, solid } = icons[name] ?? {};
    return shape(
        "svg",
        { class: "icon", viewBox: "0 0 24 24", "data-icon": name },
        lines && shape("path", { d: lines }),
        solid && shape("path", { d: solid, class: "solid" }),
    );
}
