// Shows the form of what is selected, with its problems, and keeps the user's place in it.
import { byId, element } from "./dom.js";
import { Fields } from "./fields.js";
import { nodeForm } from "./node_form.js";
import { nodeOfRule } from "./nodes.js";
import { scenarioForm } from "./scenario_form.js";
import { get, liesIn } from "./tree.js";

/**
 * Takes back what is being typed into a field, so that the field does not report half of it as it is replaced.
 * @param {HTMLElement | undefined} field
 * @returns {(successor: HTMLElement | undefined) => void} Puts the text and its selection into the same field anew.
 */
function liftTyping(field) {
    if (!(field instanceof HTMLInputElement) || field.type !== "text") return () => {};
    const { value, defaultValue, selectionStart, selectionEnd, selectionDirection, ariaLabel } = field;
    field.value = defaultValue;
    return (successor) => {
        if (!(successor instanceof HTMLInputElement) || successor.ariaLabel !== ariaLabel) return;
        if (value !== defaultValue) successor.value = value;
        if (successor.value !== value) successor.select();
        else successor.setSelectionRange(selectionStart, selectionEnd, selectionDirection ?? undefined);
    };
}

/**
 * @param {import("./draft.js").Draft} draft
 * @param {Catalogue} catalogue
 */
export function setUpForms(draft, catalogue) {
    /** @type {HTMLElement} */
    const pane = byId("form");
    const problems = element("ul", { id: "form-problems" });
    const controls = () => /** @type {HTMLElement[]} */ ([...pane.querySelectorAll("input, select, button, summary")]);
    let isDue = false;
    let isPressed = false;

    /** @param {Diagnostic} diagnostic */
    function concernsSelection({ keys: [section, key] }) {
        const kind = String(section).toLowerCase();
        if (!draft.selected) return !["courses", "areas", "maps", "groups", "connections"].includes(kind);
        if (kind === "rules") return nodeOfRule(get(draft.tree, ["rules", key])) === draft.selected;
        return kind === "connections" ? String(key).startsWith(`${draft.selected}.`) : key === draft.selected;
    }

    function showProblems() {
        const own = draft.analysis.diagnostics.filter(concernsSelection);
        problems.replaceChildren(
            ...own.slice(0, 3).map(({ severity, message }) => element("li", { class: severity }, message)),
        );
        for (const control of controls().filter(({ dataset }) => dataset.keys)) {
            const keys = JSON.parse(control.dataset.keys ?? "");
            control.setAttribute(
                "aria-invalid",
                String(own.some((each) => each.severity === "error" && liesIn(each.keys, keys))),
            );
        }
    }

    function draw() {
        if (!isDue || isPressed) return;
        isDue = false;
        const before = controls();
        const place = before.indexOf(/** @type {HTMLElement} */ (document.activeElement));
        const resumeTyping = liftTyping(before[place]);
        const node = draft.nodes.find(({ name }) => name === draft.selected);
        const parts = node ? nodeForm(fields, node) : scenarioForm(fields);
        pane.replaceChildren(.../** @type {Node[]} */ (parts.filter(Boolean)), problems);
        const after = controls();
        const same = after.find(({ dataset }) => dataset.keys && dataset.keys === before[place]?.dataset.keys);
        const successor = place >= 0 ? (same ?? after[Math.min(place, after.length - 1)]) : undefined;
        successor?.focus();
        resumeTyping(successor);
        showProblems();
    }

    // A field reports its change as the focus leaves it. The form waits until the focus, or the click, has arrived.
    function redraw() {
        isDue = true;
        setTimeout(draw);
    }
    pane.addEventListener("pointerdown", ({ target }) => (isPressed = !(target instanceof HTMLSelectElement)));
    for (const type of ["pointerup", "pointercancel"])
        window.addEventListener(type, () => {
            isPressed = false;
            setTimeout(draw);
        });

    // A button of a form that is about to be replaced may know a node by its old name, so its successor gets the click.
    pane.addEventListener(
        "click",
        (event) => {
            if (!isDue || !(event.target instanceof HTMLButtonElement)) return;
            const place = controls().indexOf(event.target);
            event.stopPropagation();
            isPressed = false;
            draw();
            const successor = controls()[place];
            if (successor?.textContent === event.target.textContent) successor.click();
        },
        { capture: true },
    );

    let shownName = "";
    const fields = new Fields(draft, catalogue, redraw);
    draft.addEventListener("text", redraw);
    draft.addEventListener("analysis", showProblems);
    draft.addEventListener("select", () => {
        const isRenamed =
            shownName !== "" && draft.selected !== "" && !draft.nodes.some(({ name }) => name === shownName);
        if (!isRenamed) pane.scrollTop = 0;
        shownName = draft.selected;
        redraw();
    });
}
