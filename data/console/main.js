// The console's three pages.
import { call, insist } from "./api.js";
import { setUpDesign } from "./design_page.js";
import { byId, setText, toast } from "./dom.js";
import { setUpDrive } from "./drive_page.js";
import { setUpRuns } from "./runs_page.js";

/** @param {string[]} pages */
function setUpTabs(pages) {
    /** @param {string} shown */
    function show(shown) {
        for (const page of pages) {
            byId(page).hidden = page !== shown;
            byId(`tab-${page}`).setAttribute("aria-selected", String(page === shown));
            byId(`tab-${page}`).tabIndex = page === shown ? 0 : -1;
        }
        history.replaceState(null, "", `#${shown}`);
    }
    pages.forEach((page, index) => {
        byId(`tab-${page}`).addEventListener("click", () => show(page));
        byId(`tab-${page}`).addEventListener("keydown", (/** @type {KeyboardEvent} */ { key }) => {
            const next = pages[index + ({ ArrowLeft: -1, ArrowRight: 1 }[key] ?? NaN)];
            if (!next) return;
            show(next);
            byId(`tab-${next}`).focus();
        });
    });
    return show;
}

async function open() {
    /** @type {StoredFile} */
    const file = await insist("GET", "file");
    const state = await call("GET", "state").catch(() => null);
    const pages = file.editable ? ["design", "drive", "runs"] : ["drive", "runs"];
    const isUnderWay = state?.phase === "running" || state?.phase === "paused";
    setUpTabs(pages)(pages.find((page) => location.hash === `#${page}`) ?? (isUnderWay ? "drive" : pages[0]));
    setText(byId("file-name"), file.name);
    for (const id of ["tab-design", "save"]) byId(id).hidden = !file.editable;
    setUpDrive(file.editable ? await setUpDesign(file) : null);
    setUpRuns();
}

open().catch((error) => toast(error.message, true));
