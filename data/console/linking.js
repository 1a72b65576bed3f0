// Connecting two ports: by dragging from one to the other, or by a click or Enter on each.
import { connect, connectionAt, partsOf } from "./connections.js";
import { byId, setText, shape, toast } from "./dom.js";

/** @param {EventTarget | null} target */
function portAt(target) {
    return (target instanceof Element && target.closest(".port")?.getAttribute("data-port")) || "";
}

/**
 * @param {import("./draft.js").Draft} draft
 * @param {SVGSVGElement} svg
 * @param {SVGGElement} sheet
 */
export function setUpLinking(draft, svg, sheet) {
    const rubber = shape("path", { class: "rubber" });
    let armed = "";
    /** @type {DOMPoint | null} */
    let dragStart = null;

    function refresh() {
        for (const port of sheet.querySelectorAll(".port")) port.classList.toggle("armed", portAt(port) === armed);
        const usual =
            sheet.childElementCount === 0
                ? "Begin with “Add a node”."
                : "Drag from one port to another to say what follows it.";
        setText(byId("graph-hint"), armed ? `Now pick the port that follows ${armed}. Escape cancels.` : usual);
    }

    /** @param {string} port */
    function arm(port) {
        armed = port;
        dragStart = null;
        rubber.remove();
        refresh();
    }

    /** @param {string} to */
    function pick(to) {
        const from = armed;
        arm(from ? "" : to);
        if (!from || !to || from === to) return;
        const { alternatives, choose } = connectionAt(draft.tree, from);
        if (alternatives.some((each) => each.to === to)) return;
        draft.change((tree) => connect(tree, from, to));
        draft.select(partsOf(from)[0]);
        draft.tell("text");
        if (alternatives.length > 0 && choose === "first")
            toast(`${from} now has alternatives. Say under “Connections” when it leads to ${to}.`);
    }

    /** @param {PointerEvent} event */
    const onSheet = (event) =>
        new DOMPoint(event.clientX, event.clientY).matrixTransform(sheet.getScreenCTM()?.inverse());

    // A press on a port must not pan.
    for (const type of ["mousedown", "touchstart"])
        sheet.addEventListener(type, (event) => portAt(event.target) && event.stopPropagation());
    svg.addEventListener("pointerdown", (event) => {
        pick(portAt(event.target));
        if (armed) dragStart = onSheet(event);
    });
    svg.addEventListener("pointermove", (event) => {
        if (!dragStart) return;
        const { x, y } = onSheet(event);
        rubber.setAttribute("d", `M${dragStart.x} ${dragStart.y}L${x} ${y}`);
        if (!rubber.isConnected) sheet.append(rubber);
    });
    window.addEventListener("pointerup", (event) => {
        if (!dragStart) return;
        const port = portAt(document.elementFromPoint(event.clientX, event.clientY));
        if (port === armed) arm(port);
        else pick(port);
    });
    svg.addEventListener("keydown", (event) => {
        if (event.key === "Escape") arm("");
        if (!portAt(event.target) || (event.key !== "Enter" && event.key !== " ")) return;
        event.preventDefault();
        pick(portAt(event.target));
    });
    return { refresh };
}
