// Small drawings from numbers.
import { shape } from "./dom.js";

const margin = { left: 36, right: 12, top: 8, bottom: 18 };

/**
 * @param {SVGSVGElement} svg
 * @param {Point[]} points
 * @param {Point} across The least range of x.
 * @param {Point} up The least range of y.
 */
export function lineChart(svg, points, across, up) {
    const { clientWidth: width, clientHeight: height } = svg;
    const range = (/** @type {number} */ axis, /** @type {Point} */ least) =>
        d3.extent([...least, ...points.map((point) => point[axis])]);
    const x = d3.scale
        .linear()
        .domain(range(0, across))
        .range([margin.left, width - margin.right]);
    const y = d3.scale
        .linear()
        .domain(range(1, up))
        .nice(4)
        .range([height - margin.bottom, margin.top]);
    svg.replaceChildren();
    const axis = (/** @type {string} */ shift) =>
        d3.select(svg).append("g").attr("class", "axis").attr("transform", `translate(${shift})`);
    axis(`0 ${height - margin.bottom}`).call(
        d3.svg
            .axis()
            .scale(x)
            .ticks(Math.max(2, width / 80))
            .tickFormat(d3.format("d"))
            .tickSize(0)
            .tickPadding(6),
    );
    axis(`${margin.left} 0`).call(
        d3.svg
            .axis()
            .scale(y)
            .orient("left")
            .ticks(4)
            .tickSize(margin.left + margin.right - width),
    );
    if (points.length > 0)
        svg.append(
            shape("path", {
                class: "curve",
                d: `M${points.map(([a, b]) => `${x(a).toFixed(1)} ${y(b).toFixed(1)}`).join("L")}`,
            }),
        );
}

/**
 * @param {SVGSVGElement} svg
 * @param {Strip[]} strips From left to right.
 */
export function sectionChart(svg, strips) {
    const scale = svg.clientWidth / d3.sum(strips, (/** @type {Strip} */ strip) => strip.width);
    const height = Math.max(Math.min(svg.clientHeight - 18, 90), 10);
    let left = 0;
    svg.replaceChildren();
    for (const strip of strips) {
        const width = scale * strip.width;
        svg.append(
            shape(
                "rect",
                { class: `strip ${strip.type}`, x: left, y: 4, width, height },
                shape("title", {}, `${strip.type}, ${strip.width} m`),
            ),
        );
        if (strip.type === "driving")
            svg.append(
                shape("text", { class: "arrow", x: left + width / 2, y: height / 2 + 9 }, strip.forward ? "↑" : "↓"),
            );
        if (width > 22)
            svg.append(shape("text", { x: left + width / 2, y: height + 15 }, String(Number(strip.width.toFixed(2)))));
        left += width;
    }
}
