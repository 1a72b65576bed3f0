// The public HTTP API, and the state of the connection to it.
import { ask, byId, element } from "./dom.js";
import { addressOf, keepToken } from "./token.js";

/** The service has answered, with a reason. */
export class Refusal extends Error {
    /**
     * @param {number} status
     * @param {string} message
     */
    constructor(status, message) {
        super(message);
        this.status = status;
    }
}

const longestWait = 40000; // ms for an answer

/** @type {Promise<void> | null} */
let askingForToken = null;

async function askForToken() {
    const field = element("input", { "aria-label": "Token", size: 36, autocomplete: "off" });
    await ask("This service needs the token that it printed when it started.", ["Connect"], field);
    keepToken(field.value);
    askingForToken = null;
}

/** @param {number} milliseconds */
export function sleep(milliseconds) {
    return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

/**
 * Tries once. It throws a Refusal, or another error where the service cannot be reached.
 * @param {string} method
 * @param {string} route
 * @param {object} [body]
 * @param {number} patience ms
 * @returns {Promise<any>} JSON, or a Blob.
 */
export async function call(method, route, body, patience = longestWait) {
    const timeout = new AbortController();
    const timer = setTimeout(() => timeout.abort(), patience);
    let response;
    let answer;
    try {
        response = await fetch(addressOf(route), { method, body: JSON.stringify(body), signal: timeout.signal });
        answer = await (response.headers.get("Content-Type") === "application/json"
            ? response.json()
            : response.blob());
    } catch {
        byId("offline").hidden = false;
        throw new Error("Roadloom cannot be reached.");
    } finally {
        clearTimeout(timer);
    }
    byId("offline").hidden = true;
    if (response.status === 401) {
        askingForToken = askingForToken ?? askForToken();
        await askingForToken;
        return call(method, route, body, patience);
    }
    if (!response.ok) throw new Refusal(response.status, answer.error ?? response.statusText);
    return answer;
}

/**
 * Tries until the service answers, so it is only for what may be done twice.
 * @param {string} method
 * @param {string} route
 * @param {object} [body]
 */
export async function insist(method, route, body) {
    for (;;) {
        try {
            return await call(method, route, body);
        } catch (error) {
            if (error instanceof Refusal) throw error;
        }
        await sleep(500);
    }
}

/**
 * Asks again and again, with a pause after each answer.
 * @param {string} route
 * @param {number} pause ms
 * @param {() => boolean} isWanted
 * @param {(answer: any) => void} take
 */
export async function poll(route, pause, isWanted, take) {
    for (;;) {
        const answer = isWanted() ? await call("GET", route, undefined, 4000).catch(() => null) : undefined;
        if (answer) take(answer);
        await sleep(answer === undefined ? 100 : pause);
    }
}

/**
 * Runs a job now or, where it is under way, once more after that.
 * @param {() => Promise<void>} job
 */
export function oneAtATime(job) {
    let isWanted = false;
    /** @type {Promise<void> | null} */
    let running = null;
    async function work() {
        try {
            await null;
            while (isWanted) {
                isWanted = false;
                await job();
            }
        } finally {
            running = null;
        }
    }
    return () => {
        isWanted = true;
        running = running ?? work();
        return running;
    };
}
