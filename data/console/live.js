// The stream of the drive's states and events, and commands to the drive.
import { Refusal, call, sleep } from "./api.js";
import { toast } from "./dom.js";
import { addressOf } from "./token.js";

/**
 * After each break it asks for all events again, as the service may be another by then.
 * @param {{opened: () => void, state: (state: DriveState) => void, event: (event: DriveEvent) => void}} listener
 */
export async function followDrive(listener) {
    const longestSilence = 5000; // ms; a state comes ten times a second
    for (;;) {
        const stream = new EventSource(addressOf("events?after=0"));
        let timer = 0;
        await new Promise((resolve) => {
            timer = setTimeout(resolve, longestSilence);
            stream.onopen = listener.opened;
            stream.onmessage = ({ data }) => listener.event(JSON.parse(data));
            stream.onerror = resolve;
            stream.addEventListener("state", ({ data }) => {
                clearTimeout(timer);
                timer = setTimeout(resolve, longestSilence);
                listener.state(JSON.parse(data));
            });
        });
        clearTimeout(timer);
        stream.close();
        await sleep(700);
    }
}

/**
 * It is tried once: a marker or a force that came later would mean something else.
 * @param {string} route
 * @param {object} [body]
 * @returns {Promise<any>} Null where it failed, which the user is told.
 */
export async function command(route, body) {
    try {
        const answer = await call("POST", route, body);
        if (answer.warnings?.length) toast(answer.warnings.join("\n"));
        return answer;
    } catch (error) {
        toast(
            error instanceof Refusal ? error.message : "Roadloom did not answer, so this may not have been done.",
            true,
        );
        return null;
    }
}
