// The map around the driver.
import { poll } from "./api.js";
import { byId } from "./dom.js";
import { RoadMap } from "./road_map.js";

const people = ["person", "child"];

/**
 * @param {() => boolean} isShown
 * @returns {(state: DriveState, choices: Choice[]) => void} Draws it, with the choices numbered as in their list.
 */
export function setUpMap(isShown) {
    /** @type {HTMLCanvasElement} */
    const canvas = byId("map");
    /** @type {Outline[]} */
    let pieces = [];
    /** @type {Mover[]} */
    let vehicles = [];
    /** @type {(Mover & { kind: string })[]} */
    let figures = [];
    let zoom = 1;
    poll("layout", 500, isShown, (answer) => (pieces = answer));
    poll("vehicles", 150, isShown, (answer) => (vehicles = answer));
    poll("figures", 400, isShown, (answer) => (figures = answer));

    const zoomBy = (/** @type {number} */ factor) => (zoom = Math.min(Math.max(zoom * factor, 0.15), 60));
    byId("zoom-in").addEventListener("click", () => zoomBy(1.5));
    byId("zoom-out").addEventListener("click", () => zoomBy(1 / 1.5));
    canvas.addEventListener("wheel", ({ deltaY }) => zoomBy(1.2 ** -Math.sign(deltaY)), { passive: true });

    return ({ driver, visibility }, choices) => {
        const reach = 1.3 * visibility + 900; // m from the driver to the nearer edge
        const map = new RoadMap(
            canvas,
            [driver.x, driver.y],
            (zoom * Math.min(canvas.clientWidth, canvas.clientHeight)) / (2 * reach),
        );
        map.disc([driver.x, driver.y], visibility * map.scale, "#e3f0d8", "#8db36f");
        pieces.forEach((piece) => map.roads(piece));
        for (const { x, y, kind } of figures)
            map.disc([x, y], Math.max(1.2, 0.6 * map.scale), people.includes(kind) ? "#e64980" : "#a9762f", "#0000");
        for (const { x, y } of vehicles) map.disc([x, y], Math.max(1.5, 1.5 * map.scale), "#4dabf7", "#0000");
        for (const piece of pieces) {
            const points = piece.roads[0].points.filter((point) => map.shows(point));
            if (points.length > 0)
                map.label(points[Math.floor(points.length / 2)], piece.node, piece.fixed ? "#1f2933" : "#6b4fb0");
        }
        choices.forEach((choice, index) => {
            const port = pieces
                .find(({ piece }) => piece === choice.piece)
                ?.ports.find(({ name }) => choice.port.endsWith(`.${name}`));
            if (port) map.badge([port.x, port.y], String(index + 1));
        });
        map.driver(driver);
        map.scaleBar();
    };
}
