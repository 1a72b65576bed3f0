// The trial under way, and the page that the participant has, which the experimenter can turn.
import { poll } from "./api.js";
import { byId, element, setText } from "./dom.js";
import { command } from "./live.js";
import { clock, factorWords, number, trialWords } from "./words.js";

const doubleClick = 500; // ms for which a new page takes no click, as that was meant for the one before

/** @param {DriveState} state */
export function showTrial({ trial, held }) {
    const parts = [];
    if (trial) {
        const count = trial.count ? ` of ${trial.kind === "practice" ? "at most " : ""}${trial.count}` : "";
        parts.push(`${trialWords(trial)}${count}`, factorWords(trial.factors));
    }
    if (held) parts.push("The car is held");
    setText(byId("trial"), parts.filter(Boolean).join(" · "));
}

/**
 * @param {number} drive
 * @param {ShownPage} page
 */
function pageCard(drive, { stimulus, title, text, question, counts_down: isBreak, on_second_display: isOnSecond }) {
    /**
     * @param {string} words
     * @param {object} press
     */
    const button = (words, press) =>
        element(
            "button",
            { class: "small", dir: "auto", click: () => command("presses", { ...press, stimulus, drive }) },
            words,
        );
    const buttons = question
        ? question.values.map((value, index) =>
              button(`${number(value)} ${question.labels[index] ?? ""}`.trim(), { button: "answer", value }),
          )
        : [button("Turn the page", { button: "next" })];
    const kind = question ? `Question ${question.number} of ${question.count}` : isBreak ? "Break" : "Page";
    const ends = question?.low || question?.high ? `${question.low} … ${question.high}` : "";
    return element(
        "div",
        { class: "card", role: "group", "aria-label": "The participant's page" },
        element("div", { class: "hint" }, kind, isOnSecond && ", on the second display", element("output")),
        title && element("p", { dir: "auto" }, element("b", {}, title)),
        ...[text, question?.text, ends].map((words) => words && element("p", { dir: "auto" }, words)),
        element("div", { class: "buttons" }, ...buttons),
    );
}

/** @param {() => boolean} isShown */
export function setUpSession(isShown) {
    const place = byId("page");
    let shownKey = "";
    let shownAt = 0;
    poll("presentation", 200, isShown, (/** @type {Presentation} */ presentation) => {
        const { drive, phase, time, page, uses, second_display_connected: isConnected } = presentation;
        byId("second-display").hidden = !uses.second_display;
        byId("second-display").className = isConnected ? "hint" : "error";
        setText(byId("second-state"), isConnected ? "is connected." : "is not connected.");

        const key = page ? JSON.stringify([drive, page.stimulus, page.title, page.text]) : "";
        if (key !== shownKey) {
            place.replaceChildren(...(page ? [pageCard(drive, page)] : []));
            [shownKey, shownAt] = [key, performance.now()];
        }
        if (!page) return;
        const left = (page.ready_at ?? Infinity) - time;
        setText(place.querySelector("output"), left > 0 && left < Infinity ? `: ${clock(Math.ceil(left))} to go` : "");
        for (const button of place.querySelectorAll("button"))
            button.disabled = phase !== "running" || left > 0 || performance.now() < shownAt + doubleClick;
    });
}
