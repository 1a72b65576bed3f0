// The scenario's pictures, loaded ahead so that the network does not delay their onsets.
import { element } from "./dom.js";
import { addressOf } from "./token.js";

/** @type {Map<string, Promise<string | null>>} By key, the address of its bytes in memory. */
const loaded = new Map();
let isLoadingAhead = false;

/**
 * @param {string} key
 * @returns {Promise<string | null>} Null where it failed, and then the next call tries again.
 */
function load(key) {
    async function download() {
        try {
            const response = await fetch(addressOf(`pictures/${key}`));
            if (response.ok) return URL.createObjectURL(await response.blob());
        } catch {
            // The connection is lost, which the page shows.
        }
        loaded.delete(key);
        return null;
    }
    const loading = loaded.get(key) ?? download();
    loaded.set(key, loading);
    return loading;
}

/** @param {string[]} keys One at a time, as a browser has few connections and taps need theirs. */
export async function loadAhead(keys) {
    if (isLoadingAhead) return;
    isLoadingAhead = true;
    for (const key of keys) await load(key);
    isLoadingAhead = false;
}

/**
 * @param {string | null} key
 * @returns {{image: HTMLImageElement | null, isReady: Promise<boolean>}} False where it cannot be shown.
 */
export function picture(key) {
    if (!key) return { image: null, isReady: Promise.resolve(true) };
    const image = element("img", { alt: "" });
    const isReady = load(key)
        .then((address) => {
            if (address) image.src = address;
            return image.decode();
        })
        .then(
            () => true,
            () => false,
        );
    return { image, isReady };
}
