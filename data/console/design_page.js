// The page on which a scenario is edited.
import { insist } from "./api.js";
import { byId, element } from "./dom.js";
import { Draft } from "./draft.js";
import { setUpForms } from "./form_pane.js";
import { setUpGraph } from "./graph.js";
import { addNode, freeName, templates } from "./nodes.js";
import { setUpPreview } from "./preview.js";
import { setUpSaving } from "./saving.js";
import { loadSchema } from "./schema.js";
import { makeEditor, setUpTextPane } from "./text_pane.js";

/** @param {Draft} draft */
function setUpTemplates(draft) {
    const menu = byId("add");
    /** @param {import("./nodes.js").Template} template */
    const button = (template) => {
        const click = () => {
            const name = freeName(
                template.name,
                draft.nodes.map((node) => node.name),
            );
            menu.open = false;
            menu.firstElementChild.focus();
            draft.change((tree) => addNode(tree, template, name));
            draft.select(name);
        };
        return element("button", { click }, template.title);
    };
    for (const [section, title] of [
        ["courses", "Courses"],
        ["areas", "Areas"],
    ])
        byId("templates").append(
            element("b", {}, title),
            ...templates.filter((each) => each.section === section).map(button),
        );
    window.addEventListener("pointerdown", ({ target }) => (menu.open = menu.open && menu.contains(target)));
    menu.addEventListener(
        "keydown",
        (/** @type {KeyboardEvent} */ { key }) => (menu.open = menu.open && key !== "Escape"),
    );
}

/** @param {Draft} draft */
function setUpUndo(draft) {
    for (const way of /** @type {const} */ (["undo", "redo"])) {
        byId(way).addEventListener("click", () => draft.travel(way));
        draft.addEventListener("analysis", () => (byId(way).disabled = draft.editor.historySize()[way] === 0));
    }
    window.addEventListener("keydown", (event) => {
        const key = event.key.toLowerCase();
        const { target } = event;
        const isTyping =
            (target instanceof HTMLInputElement && target.type === "text" && target.value !== target.defaultValue) ||
            draft.editor.hasFocus();
        if (!(event.ctrlKey || event.metaKey) || (key !== "z" && key !== "y") || isTyping || byId("design").hidden)
            return;
        event.preventDefault();
        draft.travel(key === "y" || event.shiftKey ? "redo" : "undo");
    });
}

/** @param {StoredFile} file */
export async function setUpDesign(file) {
    const [catalogue] = await Promise.all([insist("GET", "catalogue"), loadSchema()]);
    const draft = new Draft(makeEditor());
    setUpTextPane(draft);
    setUpGraph(draft);
    setUpForms(draft, catalogue);
    setUpPreview(draft);
    setUpTemplates(draft);
    setUpUndo(draft);
    const saving = setUpSaving(draft, file);
    new ResizeObserver(() => draft.editor.refresh()).observe(byId("text"));

    byId("save").addEventListener("click", saving.save);
    window.addEventListener("keydown", (event) => {
        if (!(event.ctrlKey || event.metaKey) || event.key.toLowerCase() !== "s") return;
        event.preventDefault();
        // A field that is being typed in gives up its value as it loses the focus.
        const field = document.activeElement;
        if (field instanceof HTMLInputElement) [field.blur, field.focus].forEach((act) => act.call(field));
        saving.save();
    });
    draft.settle();
    return saving;
}
