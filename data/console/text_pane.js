// The text, with its problems at their lines.
import { byId, element } from "./dom.js";

const mostMarked = 100;

export function makeEditor() {
    const editor = CodeMirror(byId("text"), {
        mode: "yaml",
        lineNumbers: true,
        lineWrapping: true,
        indentUnit: 2,
        screenReaderLabel: "The scenario's text",
        extraKeys: { Tab: false, "Shift-Tab": false }, // they move on, as everywhere; Ctrl+] indents
    });
    // The rest of a wrapped line hangs under its start, as indentation means something.
    editor.on(
        "renderLine",
        (/** @type {any} */ _, /** @type {{text: string}} */ line, /** @type {HTMLElement} */ shown) => {
            const indent = Math.max(line.text.search(/\S/), 0) + 3;
            Object.assign(shown.style, { textIndent: `-${indent}ch`, paddingLeft: `${indent + 0.5}ch` });
        },
    );
    return editor;
}

/** @param {import("./draft.js").Draft} draft */
export function setUpTextPane(draft) {
    const { editor } = draft;
    /** @type {(() => void)[]} */
    let unmarks = [];

    /** @param {Diagnostic} diagnostic */
    function mark({ severity, line, message }) {
        const handle = editor.addLineClass(Math.min(line, editor.lineCount()) - 1, "background", `line-${severity}`);
        const note = editor.addLineWidget(
            handle,
            element("div", { class: `line-note ${severity} line-${severity}` }, message),
        );
        return () => {
            editor.removeLineClass(handle, "background");
            note.clear();
        };
    }

    /** @param {Diagnostic} diagnostic */
    function listed({ severity, line, column, message }) {
        const click = () => {
            editor.focus();
            editor.setCursor(Math.max(line - 1, 0), Math.max(column - 1, 0));
        };
        return element(
            "li",
            { class: severity },
            element("button", { click }, line > 0 ? `Line ${line}: ${message}` : message),
        );
    }

    draft.addEventListener("analysis", () => {
        const diagnostics = draft.analysis.diagnostics.slice(0, mostMarked);
        editor.operation(() => {
            unmarks.forEach((unmark) => unmark());
            unmarks = diagnostics.filter(({ line }) => line > 0).map(mark);
        });
        const fine =
            draft.analysis.ok && diagnostics.length === 0 ? [element("li", { class: "fine" }, "No problems")] : [];
        byId("problems").replaceChildren(...diagnostics.map(listed), ...fine);
    });

    draft.addEventListener("select", () => {
        const place = draft.analysis.lines.find(({ node }) => node === draft.selected);
        if (place && !editor.hasFocus() && place.line <= editor.lineCount())
            editor.scrollIntoView({ line: place.line - 1, ch: 0 }, 120);
    });

    // The cursor selects the node that it stands in: the last one above it, unless a section has begun since.
    function followCursor() {
        if (!editor.hasFocus() || draft.text !== draft.analysis.text) return;
        for (let { line } = editor.getCursor(); line >= 0 && !/^[^\s#]/.test(editor.getLine(line)); line -= 1) {
            const place = draft.analysis.lines.find((each) => each.line === line + 1);
            if (place) return draft.select(place.node);
        }
        return undefined;
    }
    for (const type of ["cursorActivity", "focus"]) editor.on(type, followCursor);
    draft.addEventListener("analysis", followCursor);
}
