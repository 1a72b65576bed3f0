// Keeps the draft and the file in step. A change made elsewhere is taken over, or asked about.
import { Refusal, insist, oneAtATime, poll } from "./api.js";
import { ask, byId, setText, toast } from "./dom.js";

/**
 * @param {import("./draft.js").Draft} draft
 * @param {StoredFile} opened
 */
export function setUpSaving(draft, opened) {
    /** What the draft started from. */
    let base = opened;
    let isSaving = false;
    let saves = 0;
    let hasChangedElsewhere = false;
    const keptKey = `draft of ${opened.name}`;
    const isUnsaved = () => draft.text !== base.text || draft.waiting.length > 0;

    function showState() {
        const unsaved = hasChangedElsewhere ? "Not saved, and changed elsewhere too" : "Not saved";
        setText(byId("file-state"), isSaving ? "Saving…" : isUnsaved() ? unsaved : "Saved");
        document.title = `${isUnsaved() ? "• " : ""}${base.name} – Roadloom`;
        try {
            if (isUnsaved()) sessionStorage.setItem(keptKey, JSON.stringify({ base, text: draft.text }));
            else sessionStorage.removeItem(keptKey);
        } catch {
            // Too large to keep for a reload, which the browser then asks about.
        }
    }

    /** @param {StoredFile} file */
    function takeOver(file) {
        base = file;
        hasChangedElsewhere = false;
        draft.replaceText(file.text);
    }

    async function write() {
        await draft.settle();
        const { text } = draft;
        for (let { version } = base; ; ) {
            try {
                const saved = await insist("PUT", "file", { text, version });
                base = { ...base, text, version: saved.version };
                hasChangedElsewhere = false;
                toast(
                    `Saved${saved.revision ? ` as revision ${saved.revision}` : ""}. ${saved.outcome}`,
                    /warning|error/.test(saved.outcome),
                );
                return;
            } catch (error) {
                if (!(error instanceof Refusal) || error.status !== 409) throw error;
            }
            const file = await insist("GET", "file");
            const isOurs = file.text === text; // the answer to an earlier try was lost
            const answer = isOurs
                ? "Overwrite it"
                : await ask(`${file.name} was changed elsewhere. If you load it, Undo brings your own text back.`, [
                      "Cancel",
                      "Load it",
                      "Overwrite it",
                  ]);
            if (answer === "Load it") takeOver(file);
            if (answer !== "Overwrite it") return;
            version = file.version;
        }
    }

    const save = oneAtATime(async () => {
        isSaving = true;
        showState();
        await write().catch((error) => toast(`Not saved: ${error.message}`, true));
        isSaving = false;
        saves += 1;
        showState();
    });

    const kept = JSON.parse(sessionStorage.getItem(keptKey) ?? "null");
    draft.editor.setValue(opened.text);
    draft.editor.clearHistory();
    if (kept && kept.text !== opened.text) {
        base = kept.base;
        draft.replaceText(kept.text);
    }

    let savesWhenAsked = 0;
    const mayAsk = () => {
        savesWhenAsked = saves;
        return !isSaving;
    };
    poll("file", 1500, mayAsk, (/** @type {StoredFile} */ file) => {
        if (isSaving || saves !== savesWhenAsked) return;
        hasChangedElsewhere = file.version !== base.version;
        if (hasChangedElsewhere && !isUnsaved()) {
            takeOver(file);
            toast(`${file.name} was changed elsewhere, and is loaded again.`);
        }
        showState();
    });

    draft.editor.on("changes", showState);
    draft.addEventListener("tree", showState);
    window.addEventListener("beforeunload", (event) => isUnsaved() && event.preventDefault());
    showState();
    return { save, isUnsaved };
}
