// Draws the graph, and lets the user select, pan and zoom in it.
import { insist, oneAtATime } from "./api.js";
import { byId, element, shape, toast } from "./dom.js";
import { boxHeight, graphOf, layoutRequest, portWidth } from "./graph_model.js";
import { setUpLinking } from "./linking.js";
import { liesIn, textAt } from "./tree.js";

/**
 * @param {import("./graph_model.js").Box} box
 * @param {string[]} ports
 * @param {number} y
 */
function portShapes(box, ports, y) {
    return ports.map((port, index) => {
        const x = box.width * ((index + 0.5) / ports.length - 0.5);
        const name = `${box.name}.${port}`;
        return shape(
            "g",
            {
                class: `port${box.joined.includes(port) ? " joined" : ""}`,
                transform: `translate(${x} ${y})`,
                role: "button",
                "aria-label": `Port ${name}`,
                "data-port": name,
            },
            shape("rect", { x: -portWidth(port) / 2, y: -8, width: portWidth(port), height: 16, rx: 8 }),
            shape("text", {}, port),
        );
    });
}

/**
 * @param {import("./graph_model.js").Box} box
 * @param {Point} middle
 * @param {boolean} isStart
 */
function boxShape(box, [x, y], isStart) {
    return shape(
        "g",
        {
            class: `node ${box.section}`,
            transform: `translate(${x} ${y})`,
            role: "group",
            "aria-label": `Node ${box.name}`,
            "data-node": box.name,
        },
        shape("rect", { x: -box.width / 2, y: -boxHeight / 2, width: box.width, height: boxHeight, rx: 8 }),
        shape("text", { class: "name", y: -7 }, box.name),
        shape("text", { class: "summary", y: 9 }, `${isStart ? "start · " : ""}${box.summary}`),
        ...portShapes(box, box.top, -boxHeight / 2),
        ...portShapes(box, box.bottom, boxHeight / 2),
    );
}

/**
 * @param {import("./graph_model.js").Edge} edge
 * @param {GraphLayout["edges"][0]} laid
 * @param {string} node That it starts at.
 */
function edgeShape(edge, { points, label }, node) {
    const d = points.length < 5 ? "" : `M${points[0]}C${points.slice(1, -1).join(" ")}L${points[points.length - 1]}`;
    return shape(
        "g",
        { class: "edge", "data-node": node, "data-key": edge.key },
        shape("title", {}, edge.title),
        shape("path", { d, class: "grip" }),
        shape("path", { d }),
        label && shape("text", { x: label[0], y: label[1] }, edge.label),
    );
}

/** @param {import("./draft.js").Draft} draft */
export function setUpGraph(draft) {
    /** @type {SVGSVGElement} */
    const svg = byId("graph");
    const sheet = /** @type {SVGGElement} */ (shape("g"));
    const arrow = shape(
        "marker",
        {
            id: "arrow",
            viewBox: "0 0 10 10",
            refX: 10,
            refY: 5,
            markerWidth: 9,
            markerHeight: 9,
            markerUnits: "userSpaceOnUse",
            orient: "auto",
        },
        shape("path", { d: "M0 1L10 5L0 9z", fill: "#5a6672" }),
    );
    svg.append(shape("defs", {}, arrow), sheet);

    /** @type {GraphLayout} */
    let layout = { width: 0, height: 0, nodes: [], edges: [] };
    let laidOutFor = "";
    let drawnFor = "";
    /** @type {Map<string, Element>} By all that they show. */
    let shapes = new Map();
    let followsGraph = true; // until the user pans or zooms
    const zoom = d3.behavior
        .zoom()
        .scaleExtent([0.02, 3])
        .on("zoom", () => {
            followsGraph = false;
            place(zoom.scale(), zoom.translate());
        });
    d3.select(svg).call(zoom).on("dblclick.zoom", null);
    const linking = setUpLinking(draft, svg, sheet);
    const nodeShapes = () => /** @type {SVGElement[]} */ ([...sheet.querySelectorAll(".node")]);

    /**
     * @param {number} scale
     * @param {Point} shift
     */
    function place(scale, shift) {
        zoom.scale(scale).translate(shift);
        sheet.setAttribute("transform", `translate(${shift}) scale(${scale})`);
    }

    function fit() {
        const scale = Math.max(
            0.02,
            Math.min(1.1, (svg.clientWidth - 30) / layout.width, (svg.clientHeight - 50) / layout.height),
        );
        place(scale, [
            (svg.clientWidth - scale * layout.width) / 2,
            (svg.clientHeight - 20 - scale * layout.height) / 2,
        ]);
        followsGraph = true;
    }

    /** @param {string} name Of a node that must be in sight, and large enough to read. */
    function reveal(name) {
        const middle = layout.nodes[nodeShapes().findIndex((node) => node.dataset.node === name)];
        if (!middle) return;
        const [x, y] = middle.map((value, axis) => value * zoom.scale() + zoom.translate()[axis]);
        if (zoom.scale() > 0.4 && x > 20 && x < svg.clientWidth - 20 && y > 20 && y < svg.clientHeight - 20) return;
        const scale = Math.max(zoom.scale(), 0.8);
        place(scale, [svg.clientWidth / 2 - scale * middle[0], svg.clientHeight / 2 - scale * middle[1]]);
        followsGraph = false;
    }

    function showMarks() {
        const errors = draft.analysis.diagnostics.filter(({ severity }) => severity === "error");
        nodeShapes().forEach((node, index) => {
            const isSelected = node.dataset.node === draft.selected;
            const order = isSelected || (index === 0 && !draft.selected) ? "0" : "-1";
            if (isSelected !== node.classList.contains("selected"))
                node.querySelectorAll(".port").forEach((port) =>
                    port.setAttribute("tabindex", isSelected ? "0" : "-1"),
                );
            if (node.getAttribute("tabindex") !== order) node.setAttribute("tabindex", order);
            node.classList.toggle("selected", isSelected);
            node.classList.toggle(
                "faulty",
                errors.some(({ keys }) => keys[1] === node.dataset.node),
            );
        });
        for (const edge of sheet.querySelectorAll(".edge"))
            edge.classList.toggle(
                "faulty",
                errors.some(({ keys }) => liesIn(keys, ["connections", edge.getAttribute("data-key") ?? ""])),
            );
        byId("go-to").value = draft.selected;
    }

    const draw = oneAtATime(async () => {
        const graph = graphOf(draft.tree, draft.nodes);
        const start = textAt(draft.tree, ["start", "node"]);
        const request = layoutRequest(graph);
        if (drawnFor === JSON.stringify([graph, start])) return;
        const isRearranged = laidOutFor !== JSON.stringify(request);
        try {
            if (isRearranged) layout = await insist("POST", "design/graph", request);
        } catch (error) {
            toast(/** @type {Error} */ (error).message, true);
            return;
        }
        laidOutFor = JSON.stringify(request);
        drawnFor = JSON.stringify([graph, start]);
        const hadFocus = sheet.contains(document.activeElement);
        // In a large graph, making every shape anew would take longer than all else in an edit.
        const before = shapes;
        shapes = new Map();
        /**
         * @template {any[]} Parts
         * @param {(...parts: Parts) => Element} make
         * @param {Parts} parts
         */
        const keep = (make, ...parts) =>
            shapes.set(JSON.stringify(parts), before.get(JSON.stringify(parts)) ?? make(...parts));
        graph.edges.forEach((edge, index) => keep(edgeShape, edge, layout.edges[index], graph.boxes[edge.from].name));
        graph.boxes.forEach((box, index) => keep(boxShape, box, layout.nodes[index], box.name === start));
        for (const [key, old] of before) if (!shapes.has(key)) old.remove();
        let next = sheet.firstChild;
        for (const each of shapes.values()) {
            if (each === next) next = each.nextSibling;
            else sheet.insertBefore(each, next);
        }
        const names = ["", ...graph.boxes.map(({ name }) => name)];
        if (String(names) !== String([...byId("go-to").options].map(({ value }) => value)) || names.length === 1)
            byId("go-to").replaceChildren(
                ...names.map((name) => element("option", { value: name }, name || "Whole scenario")),
            );
        if (followsGraph && isRearranged) fit();
        if (isRearranged) reveal(draft.selected);
        showMarks();
        linking.refresh();
        if (hadFocus)
            nodeShapes()
                .find((node) => node.tabIndex === 0)
                ?.focus();
    });

    let isLinking = false; // a drag between two ports ends in a click on what lies around both
    svg.addEventListener(
        "pointerdown",
        ({ target }) => (isLinking = target instanceof Element && target.closest(".port") !== null),
    );
    svg.addEventListener("click", (event) => {
        const target = /** @type {Element} */ (event.target);
        if (!event.defaultPrevented && !isLinking)
            draft.select(target.closest("[data-node]")?.getAttribute("data-node") ?? "");
    });
    svg.addEventListener("keydown", (event) => {
        const move = { ArrowDown: 1, ArrowRight: 1, ArrowUp: -1, ArrowLeft: -1, Enter: 0 }[event.key];
        const all = nodeShapes();
        if (move === undefined || event.defaultPrevented || all.length === 0) return;
        event.preventDefault();
        const next =
            all[(all.findIndex((node) => node.contains(document.activeElement)) + move + all.length) % all.length];
        draft.select(next.dataset.node ?? "");
        next.focus();
    });
    byId("fit").addEventListener("click", fit);
    byId("go-to").addEventListener("change", () => draft.select(byId("go-to").value));
    new ResizeObserver(() => followsGraph && fit()).observe(svg);
    draft.addEventListener("tree", draw);
    draft.addEventListener("analysis", showMarks);
    draft.addEventListener("select", () => {
        showMarks();
        reveal(draft.selected);
    });
}
