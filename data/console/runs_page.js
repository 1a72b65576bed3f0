// The list of the study's runs.
import { poll } from "./api.js";
import { byId, element } from "./dom.js";
import { addressOf } from "./token.js";
import { clock, endingWords, length, participantOf } from "./words.js";

const downloads = [
    ["csv", "CSV"],
    ["xodr", "OpenDRIVE"],
    ["svg", "Plan"],
];

/** @param {Run} run */
function runRow(run) {
    const started = new Date(run.started).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
    const cells = [
        run.run,
        participantOf(run),
        started,
        clock(run.seconds),
        length(run.distance),
        endingWords(run.ended),
        run.driver,
        `${run.scenario}, revision ${run.revision}`,
        [run.resumes && `Goes on with run ${run.resumes}`, run.excluded !== null && `Excluded: ${run.excluded}`]
            .filter(Boolean)
            .join(". "),
    ];
    const links = downloads.map(([ending, words]) =>
        element(
            "a",
            {
                href: addressOf(`runs/${run.run}/export.${ending}`),
                download: true,
                "aria-label": `${words} of run ${run.run}`,
            },
            words,
        ),
    );
    return element(
        "tr",
        { class: run.excluded !== null && "excluded" },
        ...cells.map((cell) => element("td", {}, String(cell))),
        element("td", {}, ...links),
    );
}

export function setUpRuns() {
    const page = byId("runs");
    const titles = [
        "Run",
        "Participant",
        "Started",
        "Time",
        "Distance",
        "Ended",
        "Driver",
        "Scenario",
        "Remarks",
        "Download",
    ];
    const body = element("tbody");
    const table = element(
        "table",
        {},
        element("thead", {}, element("tr", {}, ...titles.map((title) => element("th", { scope: "col" }, title)))),
        body,
    );
    const none = element(
        "p",
        { class: "hint" },
        "There is no run yet. Every drive that you start is recorded, and listed here.",
    );
    /** @type {Map<string, HTMLElement>} A row stays for as long as its run does not change. */
    let rows = new Map();
    poll(
        "runs",
        1000,
        () => !page.hidden,
        (/** @type {Run[]} */ runs) => {
            const before = rows;
            rows = new Map(runs.map((run) => [JSON.stringify(run), before.get(JSON.stringify(run)) ?? runRow(run)]));
            for (const [key, row] of before) if (!rows.has(key)) row.remove();
            /** @type {HTMLElement | null} */
            let older = null;
            for (const row of rows.values()) {
                if (!row.parentNode) body.insertBefore(row, older);
                older = row;
            }
            const wanted = runs.length > 0 ? table : none;
            if (!wanted.isConnected) page.replaceChildren(wanted);
        },
    );
}
