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

/** @type {Record<string, (event: DriveEvent) => string>} */
const eventTexts = {
    start: (event) => `Participant ${event.participant} starts`,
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
