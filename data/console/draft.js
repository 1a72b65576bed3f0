// The scenario that is being edited. Its text is the one truth, and the editor's history the one undo.
// A change from the graph or a form shows at once in the tree, and waits until the service has put it into the text.
import { insist, oneAtATime } from "./api.js";
import { toast } from "./dom.js";
import { nodesOf } from "./nodes.js";
import { copy } from "./tree.js";

/**
 * Its events: `tree` when the tree has changed, `text` when that came from the text, `analysis`, and `select`.
 */
export class Draft extends EventTarget {
    /** @param {any} editor CodeMirror */
    constructor(editor) {
        super();
        this.editor = editor;
        /** @type {Analysis} */
        this.analysis = { text: "\0", ok: false, tree: {}, diagnostics: [], lines: [], maps: [] };
        /** @type {Tree} The last one that the text had, with the changes that wait. */
        this.tree = {};
        /** @type {Analysis["maps"]} The last that were known. */
        this.maps = [];
        /** @type {((tree: Tree) => void)[]} */
        this.waiting = [];
        this.selected = "";
        /** Brings text, tree and analysis into step. */
        this.settle = oneAtATime(() => this.exchange().catch((error) => this.giveUp(error.message)));

        let timer = 0;
        editor.on("changes", () => {
            clearTimeout(timer);
            timer = setTimeout(this.settle, 10);
        });
    }

    /** @returns {string} */
    get text() {
        return this.editor.getValue();
    }

    get nodes() {
        return nodesOf(this.tree, this.maps);
    }

    /** @param {string} type */
    tell(type) {
        this.dispatchEvent(new Event(type));
    }

    /** @param {string} name A node's, or nothing for the scenario as a whole. */
    select(name) {
        if (name === this.selected) return;
        this.selected = name;
        this.tell("select");
    }

    /** @param {(tree: Tree) => void} change It may be called again, on another copy. */
    change(change) {
        if (!this.analysis.tree) {
            this.giveUp("The text has a fault of syntax. Mend it, or undo, before you go on here.");
            return;
        }
        change(this.tree);
        this.waiting.push(change);
        this.tell("tree");
        this.settle();
    }

    /** @param {"undo" | "redo"} way */
    async travel(way) {
        await this.settle();
        this.editor[way]();
        await this.settle();
    }

    /**
     * Replaces only what differs, so the cursor and the scrolling stay.
     * @param {string} next
     */
    replaceText(next) {
        const now = this.text;
        const shortest = Math.min(now.length, next.length);
        let start = 0;
        while (start < shortest && now[start] === next[start]) start += 1;
        let end = 0;
        while (end < shortest - start && now[now.length - 1 - end] === next[next.length - 1 - end]) end += 1;
        const place = (/** @type {number} */ index) => this.editor.posFromIndex(index);
        if (now !== next)
            this.editor.replaceRange(
                next.slice(start, next.length - end),
                place(start),
                place(now.length - end),
                "form",
            );
    }

    /** @param {string} reason */
    giveUp(reason) {
        toast(reason, true);
        this.waiting = [];
        this.tree = copy(this.analysis.tree ?? this.tree);
        this.tell("tree");
        this.tell("text");
    }

    async exchange() {
        for (let { text } = this; text !== this.analysis.text || this.waiting.length > 0; { text } = this) {
            const count = text === this.analysis.text ? this.waiting.length : 0;
            if (count > 0 && !this.analysis.tree)
                throw new Error("The text has a fault of syntax, so the last change could not be made.");
            // A copy, as changes that come between two tries are not among those counted.
            const analysis = await insist("POST", "design", count > 0 ? { text, tree: copy(this.tree) } : { text });
            if (this.text !== text) continue;
            this.waiting.splice(0, count);
            this.analysis = analysis;
            this.replaceText(analysis.text);
            this.adopt(count === 0);
        }
    }

    /** @param {boolean} isFromText */
    adopt(isFromText) {
        const { tree, ok, maps } = this.analysis;
        if (ok) this.maps = maps;
        if (tree) {
            this.tree = copy(tree);
            this.waiting.forEach((change) => change(this.tree));
            if (!this.nodes.some((node) => node.name === this.selected)) this.select("");
            this.tell("tree");
            if (isFromText) this.tell("text");
        }
        this.tell("analysis");
    }
}
