// Who drives next, and whether they have driven before.
import { call } from "./api.js";
import { ask, byId } from "./dom.js";
import { participantOf } from "./words.js";

/** @returns {Promise<Run[]>} */
function storedRuns() {
    return call("GET", "runs").catch(() => []);
}

/** @param {DriveState} state An id that has been used gives way to one with the next free number. */
export async function offerParticipant({ participant_id: id, phase }) {
    const field = byId("participant");
    field.value = id;
    const runs = await storedRuns();
    if (phase !== "waiting" || field.value !== id || !runs.some((run) => participantOf(run) === id)) return;
    const lastDigits = /\d+(?=\D*$)/;
    const free = Math.max(...runs.map((run) => (lastDigits.test(participantOf(run)) ? run.participant : 0))) + 1;
    field.value = id.replace(lastDigits, (digits) => String(free).padStart(digits.length, "0"));
}

/**
 * Asks what to do with one who has driven before.
 * @returns {Promise<{participant: string, resume?: boolean} | null>} Null where the drive is not to start.
 */
export async function chosenParticipant() {
    if (!byId("participant").reportValidity()) return null;
    const participant = byId("participant").value.trim();
    const last = (await storedRuns()).filter((run) => participantOf(run) === participant).pop();
    if (!last) return { participant };
    const isUnfinished = last.ended === null || last.ended === "interrupted";
    const [resume, another] = ["Go on at the next trial", "Start another run"];
    const answer = await ask(
        `Participant ${participant} has driven before, in run ${last.run}.${isUnfinished ? " It was cut short." : ""}`,
        isUnfinished ? ["Cancel", resume, another] : ["Cancel", another],
    );
    if (answer === resume) return { participant, resume: true };
    return answer === another ? { participant } : null;
}
