// The page from which a drive is watched and steered.
import { poll } from "./api.js";
import { lineChart } from "./charts.js";
import { ask, byId, element, setText } from "./dom.js";
import { setUpMap } from "./drive_map.js";
import { command, followDrive } from "./live.js";
import { chosenParticipant, offerParticipant } from "./participants.js";
import { setUpSession, showTrial } from "./session_pane.js";
import { showChoices, showLaterChoices, showVariables } from "./steering.js";
import { clock, endingWords, eventWords, isReadout, length } from "./words.js";

const plotSpan = 60; // s
const longestLog = 1000;
const mostChoices = 6;
const unlogged = ["onset", "glance"]; // several a second, which would push all else out of sight

/** @param {DriveEvent} event */
function log(event) {
    if (unlogged.includes(event.event) || (event.event === "set" && isReadout(event.name))) return;
    const list = byId("log");
    const isAtEnd = list.scrollHeight - list.scrollTop - list.clientHeight < 30;
    if (event.event === "start") list.replaceChildren();
    const isTrouble = ["conflict", "collision", "deviation"].includes(event.event);
    const look = isTrouble || (event.event === "notice" && /^(warning|error)/.test(event.text)) ? "error" : null;
    list.append(
        element(
            "li",
            { class: look },
            element("time", {}, event.time === undefined ? "" : clock(event.time)),
            eventWords(event),
        ),
    );
    if (list.childElementCount > longestLog) list.firstElementChild.remove();
    if (isAtEnd) list.scrollTop = list.scrollHeight;
}

/** @param {DriveState} state */
function showPhase({ phase, participant_id: participant, ended, time, driver, recording_trouble: trouble }) {
    const isUnderWay = phase === "running" || phase === "paused";
    const badge = byId("phase");
    badge.hidden = false;
    badge.className = `badge ${phase}`;
    setText(
        badge,
        phase === "waiting"
            ? "Ready to start"
            : `Participant ${participant}: ${phase === "ended" ? `ended, ${endingWords(ended)}` : phase}`,
    );
    byId("trouble").hidden = !trouble;
    setText(byId("trouble"), trouble ?? "");
    setText(
        byId("readout"),
        `${clock(time)} · ${length(driver.odometer)} · ${Math.round(driver.speed * 3.6)} km/h · ${driver.node}`,
    );
    setText(byId("pause"), phase === "paused" ? "Resume" : "Pause");
    for (const id of ["participant", "start"]) byId(id).disabled = phase !== "waiting";
    for (const control of document.querySelectorAll("#pause, #stop, #marker *, #message *"))
        control.toggleAttribute("disabled", !isUnderWay);
    byId("next").disabled = phase !== "ended";
}

/** @param {DriveState[]} states */
function showPlots(states) {
    const history = states.filter(({ phase }) => phase !== "waiting");
    const end = Math.max(states[states.length - 1].time, plotSpan);
    lineChart(
        byId("speed-plot"),
        history.map(({ time, driver }) => [time, driver.speed * 3.6]),
        [end - plotSpan, end],
        [0, 50],
    );
    lineChart(
        byId("lane-plot"),
        history.map(({ time, driver }) => [time, driver.lane_offset]),
        [end - plotSpan, end],
        [-1, 1],
    );
}

/** @typedef {{save: () => Promise<void>, isUnsaved: () => boolean}} Saving */

/** @param {Saving | null} saving */
async function start(saving) {
    const inputs = await chosenParticipant();
    if (!inputs) return;
    if (saving?.isUnsaved()) {
        const answer = await ask("The scenario has changes that are not saved. A drive uses what was saved last.", [
            "Save and start",
            "Start without them",
            "Cancel",
        ]);
        if (answer === "Save and start") await saving.save();
        if (answer !== "Start without them" && saving.isUnsaved()) return;
    }
    await command("start", inputs);
}

async function stop() {
    const question = "End this participant's drive? Only a session with trials can be taken up again.";
    if ((await ask(question, ["Keep driving", "End the drive"])) === "End the drive") await command("stop");
}

/** @param {Saving | null} saving */
export function setUpDrive(saving) {
    /** @type {DriveState[]} */
    let history = [];
    let participant = "";
    const present = () => history[history.length - 1];
    const isShown = () => !byId("drive").hidden && !document.hidden && history.length > 0;
    const drawMap = setUpMap(isShown);
    setUpSession(isShown);
    /** @type {Choice[]} */
    let choices = [];
    poll("choices", 300, isShown, (answer) => {
        choices = answer.choices.slice(0, mostChoices);
        showChoices(choices, present().phase !== "ended");
        showLaterChoices(answer.later, answer.forces, present().phase !== "ended");
    });

    byId("drive").classList.add("empty");
    followDrive({
        opened: () => byId("log").replaceChildren(),
        event: log,
        state: (state) => {
            if (state.phase === "waiting" && present()?.phase === "ended") byId("log").replaceChildren();
            history = history.filter(
                ({ drive, time }) => drive === state.drive && time < state.time && time > state.time - plotSpan,
            );
            history.push(state);
            if (participant !== state.participant_id) offerParticipant(state);
            participant = state.participant_id;
            if (state.phase !== "waiting") byId("participant").value = participant;
            byId("drive").classList.remove("empty");
            showPhase(state);
            if (!isShown()) return;
            showTrial(state);
            showVariables(state.variables);
            showPlots(history);
            drawMap(state, choices);
        },
    });

    byId("start").addEventListener("click", () => start(saving));
    byId("pause").addEventListener("click", () => command(present().phase === "paused" ? "resume" : "pause"));
    byId("stop").addEventListener("click", stop);
    byId("next").addEventListener("click", () => command("next"));
    for (const [id, key] of [
        ["marker", "mark"],
        ["message", "say"],
    ])
        byId(id).addEventListener("submit", (/** @type {Event} */ event) => {
            event.preventDefault();
            command("edits", { [key]: byId(id).elements.words.value || "marker" });
        });
}
