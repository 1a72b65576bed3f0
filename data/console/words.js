// Numbers and events in words.

/** @param {number} seconds */
export function clock(seconds) {
    const whole = Math.floor(seconds);
    return `${Math.floor(whole / 60)}:${String(whole % 60).padStart(2, "0")}`;
}

/** @param {number} metres */
export function length(metres) {
    return metres < 995 ? `${Math.round(metres)} m` : `${(metres / 1000).toFixed(1)} km`;
}

/** @param {number | null} value */
export function number(value) {
    return value === null ? "–" : String(Number(value.toFixed(3)));
}

/** @param {string | null} ending */
export function endingWords(ending) {
    const words = {
        stop: "by a rule",
        interrupted: "by the experimenter",
        dead_end: "at a dead end",
        duration: "time is up",
        distance: "distance reached",
    };
    return new Map(Object.entries(words)).get(ending ?? "") ?? "not yet, or cut off";
}

/** @param {{participant: number, participant_id?: string | null}} whose */
export function participantOf({ participant, participant_id: id }) {
    return id || String(participant);
}

/** @param {string} name Of a variable. A trial, a task, a scale or a stream keeps those with a dot. */
export function isReadout(name) {
    return name.includes(".");
}

/** @param {{trial: number, kind: string}} trial */
export function trialWords({ trial, kind }) {
    return `${{ practice: "Practice trial", catch: "Catch trial" }[kind] ?? "Trial"} ${trial}`;
}

/** @param {Record<string, string | number>} factors */
export function factorWords(factors) {
    return Object.entries(factors)
        .map(([name, level]) => `${name} = ${typeof level === "number" ? number(level) : level}`)
        .join(", ");
}

/** @param {string} text As much of it as fits a line or two of the log. */
function beginning(text) {
    const longest = 80;
    const letters = [...text.replace(/\s+/g, " ").trim()];
    return letters.slice(0, longest).join("") + (letters.length > longest ? "…" : "");
}

/** @param {DriveEvent} event */
function stimulusWords({ task, kind, content }) {
    const verb = { tone: "Tone", file: "Played", speech: "Said", shutter: "Shutter" }[String(kind)] ?? "Showed";
    const words = kind === "search" ? `Rings, with the target on the ${content}` : `${verb} ${beginning(content)}`;
    return task ? `${task}: ${words}` : words;
}

/** @param {DriveEvent} event */
function responseWords({ task, outcome, response_time: time }) {
    const after = time === null ? "" : ` after ${number(time)} s`;
    return `${task ?? "Response"}: ${outcome.replace("_", " ")}${after}`;
}

/** @type {Record<string, (event: DriveEvent) => string>} */
const eventTexts = {
    start: (event) => `Participant ${event.participant_id || event.participant} starts`,
    end: (event) => `Ended: ${endingWords(event.ended)}`,
    enter: (event) => `Entered ${event.node}`,
    choice: (event) => `Final: ${event.port} leads to ${event.to} (${event.reason})`,
    conflict: (event) => `Conflict: ${event.node} is closed, as ${event.reason}`,
    collision: (event) => `Collision with a ${event.with} at ${Math.round(event.speed * 3.6)} km/h`,
    say: (event) => `Told the driver: ${event.text}`,
    mark: (event) => `Marker: ${event.name}`,
    set: (event) => `${event.name} = ${number(event.value)}`,
    stage: (event) => `Staged: ${event.actor} begins to ${event.action.replace("_", " ")}`,
    clamped: (event) =>
        `${event.actor ?? event.node}: ${event.key} is held at ${event.value}, not ${event.asked ?? event.formula}`,
    stage_missed: (event) => `Missed: ${event.actor}, as ${event.reason}`,
    reaction: (event) => (event.by ? `Reacted by ${event.by} after ${number(event.reaction_time)} s` : "No reaction"),
    pause: () => "Paused",
    resume: () => "Resumed",
    notice: (event) => event.text,
    trial: ({ trial, kind, factors }) =>
        [`${trialWords({ trial, kind })} begins`, factorWords(factors ?? {})].filter(Boolean).join(": "),
    trial_end: ({ trial, kind }) => `${trialWords({ trial, kind })} ends`,
    deviation: ({ trial, kind, reason }) =>
        `Deviation${trial ? ` in ${trialWords({ trial, kind }).toLowerCase()}` : ""}: ${reason}`,
    press: (event) => `Pressed ${event.button}${event.value === null ? "" : ` with ${number(event.value)}`}`,
    stimulus: stimulusWords,
    response: responseWords,
    hold: () => "The car is braked and held",
    go_on: () => "The car is let go",
    page: ({ title, text }) => `Page: ${beginning([title, text].filter(Boolean).join(": ")) || "without words"}`,
    answer: ({ scale, item, value }) => `Answer to ${scale}, ${item}: ${value === null ? "none" : number(value)}`,
    score: ({ scale, score, value }) => `Score ${scale}.${score} = ${number(value)}`,
    marker: (event) => `Trigger code ${event.code}`,
    edit: (event) => {
        const forces = Object.entries(event.force ?? {}).map(([port, to]) =>
            to ? `Forced ${port} to ${to}` : `Released ${port}`,
        );
        return forces.join(", ") || (event.scenario ? "The scenario is edited" : "Set by hand:");
    },
};

/** @param {DriveEvent} event */
export function eventWords(event) {
    const details = Object.entries(event).filter(([key]) => key !== "time" && key !== "event");
    return (
        eventTexts[event.event]?.(event) ??
        `${event.event}: ${details.map(([key, value]) => `${key} ${value}`).join(", ")}`
    );
}
