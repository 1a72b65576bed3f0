// The second display's connection to the service: presentations in, and presses and onsets out.
import { addRoundTrip } from "./second_clock.js";
import { addressOf } from "./token.js";

const beatPause = 500; // ms; the service gives a display up after 3 s
const firstTrips = 4; // made without a pause, to meet a quick one before anything is shown
const retryPause = 300; // ms
const longestSilence = 3000; // ms; a presentation comes at least every second
const longestRetry = 50000; // ms; the service takes a time stamp that is up to 60 s old

/** @param {number} milliseconds */
function pause(milliseconds) {
    return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

/**
 * @param {string} method
 * @param {string} route
 * @param {object} [body]
 * @returns {Promise<{status: number, answer: any}>} The status is 0 where no answer came.
 */
async function request(method, route, body) {
    const timeout = new AbortController();
    const timer = setTimeout(() => timeout.abort(), longestSilence);
    try {
        const response = await fetch(addressOf(route), { method, body: JSON.stringify(body), signal: timeout.signal });
        return { status: response.status, answer: await response.json() };
    } catch {
        return { status: 0, answer: null };
    } finally {
        clearTimeout(timer);
    }
}

/**
 * Tries until the service answers, which counts a repeated press or onset once.
 * @param {"presses" | "onsets"} route
 * @param {object} body
 */
export async function deliver(route, body) {
    const deadline = performance.now() + longestRetry;
    while ((await request("POST", route, body)).status === 0 && performance.now() < deadline) await pause(retryPause);
}

/**
 * One round trip for the clock.
 * @param {boolean} isShowing Whether to tell the service that its second display is there.
 * @returns {Promise<number>} The status.
 */
async function beat(isShowing) {
    const route = isShowing ? "second_display" : "clock";
    const before = performance.now();
    const { status, answer } = await request(isShowing ? "POST" : "GET", route);
    const after = performance.now();
    if (status !== 200) return status;
    // The browser's own timing leaves out the making of the connection, which would make the way there the longer one.
    await pause(0);
    const timings = performance.getEntriesByName(new URL(addressOf(route), location.href).href);
    const timing = /** @type {PerformanceResourceTiming | undefined} */ (timings.pop());
    performance.clearResourceTimings();
    if (timing && timing.requestStart >= before) addRoundTrip(timing.requestStart, timing.responseStart, answer.clock);
    else addRoundTrip(before, after, answer.clock);
    return status;
}

/**
 * Ends when the stream breaks or falls silent.
 * @param {(presentation: Presentation) => void} take
 */
async function listen(take) {
    const stream = new EventSource(addressOf("presentation/stream"));
    let timer = 0;
    await new Promise((resolve) => {
        timer = setTimeout(resolve, longestSilence);
        stream.onerror = resolve;
        stream.onmessage = ({ data }) => {
            clearTimeout(timer);
            timer = setTimeout(resolve, longestSilence);
            take(JSON.parse(data));
        };
    });
    clearTimeout(timer);
    stream.close();
}

/**
 * Follows the service for ever, from drive to drive and across its restarts.
 * @param {boolean} isTheDisplay Else it is a copy for someone who watches.
 * @param {(presentation: Presentation | null) => void} show Null while there is no connection.
 * @param {(isLocked: boolean) => void} showLock Whether the token is missing or wrong.
 */
export async function followPresentation(isTheDisplay, show, showLock) {
    let isListening = false;
    let isReceiving = false;
    async function keepListening() {
        isListening = true;
        await listen((presentation) => {
            isReceiving = true;
            show(presentation);
        });
        isListening = isReceiving = false;
        show(null);
    }
    for (let trips = 0; ; ) {
        const status = await beat(isTheDisplay && isReceiving && !document.hidden);
        showLock(status === 401);
        if (status === 200 && ++trips < firstTrips) continue;
        if (status === 200 && !isListening) keepListening();
        await pause(beatPause);
    }
}
