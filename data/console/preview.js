// The selected node by itself. The picture takes longer than the rest, and follows it.
import { insist, oneAtATime } from "./api.js";
import { lineChart, sectionChart } from "./charts.js";
import { byId, element, setText } from "./dom.js";
import { RoadMap } from "./road_map.js";
import { get } from "./tree.js";
import { length } from "./words.js";

/** @param {Preview} preview */
function drawPlan({ outline: given }) {
    // An area comes with its first lane heading east, and is shown with BOTTOM at the bottom.
    const isTurned = given.ports.some(({ name }) => name.startsWith("BOTTOM_"));
    const turned = (/** @type {Point} */ [x, y]) => /** @type {Point} */ (isTurned ? [-y, x] : [x, y]);
    const outline = {
        ...given,
        roads: given.roads.map(({ width, points: line }) => ({ width, points: line.map(turned) })),
    };
    const canvas = byId("plan");
    const points = outline.roads.flatMap((road) => road.points);
    const [xs, ys] = [0, 1].map((axis) => d3.extent(points, (/** @type {Point} */ point) => point[axis]));
    const scale = Math.min(
        (canvas.clientWidth - 40) / (xs[1] - xs[0] + 5),
        (canvas.clientHeight - 36) / (ys[1] - ys[0] + 5),
    );
    const map = new RoadMap(canvas, [d3.mean(xs), d3.mean(ys)], scale);
    map.roads({ ...outline, fixed: true });
    for (const { name, x, y } of outline.ports) {
        map.disc(turned([x, y]), 4, "#1c5fa8");
        map.label(turned([x, y]), name, "#1c5fa8");
    }
    map.scaleBar();
}

/** @param {Preview} preview */
function draw(preview) {
    setText(byId("plan-caption"), `Plan of ${preview.node}${preview.length ? `, ${length(preview.length)}` : ""}`);
    byId("breaches").replaceChildren(...preview.breaches.map((breach) => element("li", {}, breach)));
    byId("along").hidden = !preview.length;
    if (byId("preview").clientWidth === 0) return;
    drawPlan(preview);
    byId("profile").parentElement.style.visibility = preview.length ? "" : "hidden";
    lineChart(byId("profile"), preview.profile, [0, 10], [0, 5]);
    sectionChart(byId("section"), preview.strips);
}

/** @param {import("./draft.js").Draft} draft */
export function setUpPreview(draft) {
    /** @type {HTMLImageElement} */
    const image = byId("picture");
    /** @type {Preview | null} */
    let shown = null;
    let picturedFor = "";
    const request = () => ({ text: draft.analysis.text, node: draft.selected });

    /** All that the picture depends on. */
    function scene() {
        const node = draft.nodes.find(({ name }) => name === draft.selected);
        const shared = [
            "defaults",
            "weather",
            "traffic",
            "crowds",
            "cross_sections",
            "land_types",
            "drive_on",
            "seed",
            "visibility",
        ].map((key) => get(draft.tree, [key]));
        return JSON.stringify([
            draft.selected,
            node && get(draft.tree, [node.section, node.name]),
            shared,
            byId("along").value,
        ]);
    }

    const takePicture = oneAtATime(async () => {
        const wanted = scene();
        const node = draft.selected;
        image.classList.toggle("stale", wanted !== picturedFor);
        if (shown && image.dataset.node !== draft.selected) {
            image.hidden = true;
            picturedFor = "";
            setText(byId("picture-note"), "Drawing…");
        }
        if (!shown || wanted === picturedFor) return;
        try {
            const picture = await insist("POST", "design/picture", {
                ...request(),
                share: Number(byId("along").value),
            });
            URL.revokeObjectURL(image.src);
            image.src = URL.createObjectURL(picture);
            picturedFor = wanted;
            image.dataset.node = node;
            image.classList.toggle("stale", wanted !== scene());
            setText(byId("picture-note"), "");
        } catch (error) {
            picturedFor = "";
            setText(byId("picture-note"), /** @type {Error} */ (error).message);
        }
        image.hidden = picturedFor === "";
    });

    const refresh = oneAtATime(async () => {
        let note = draft.selected ? "" : "Select a node to see it here.";
        if (!draft.analysis.tree) note = "Mend the fault in the text, and the graph and the forms will follow.";
        // A new node is not in the text yet.
        if (!note && !draft.analysis.lines.some(({ node }) => node === draft.selected)) return;
        try {
            shown = note ? null : await insist("POST", "design/preview", request());
        } catch (error) {
            shown = null;
            note = `No preview: ${/** @type {Error} */ (error).message}`;
        }
        setText(byId("preview-note"), note);
        if (shown) draw(shown);
        takePicture();
    });

    draft.addEventListener("analysis", refresh);
    draft.addEventListener("select", refresh);
    byId("along").addEventListener("input", takePicture);
    new ResizeObserver(() => shown && draw(shown)).observe(byId("preview"));
}
