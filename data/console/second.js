// The participant's second display. docs/second-display.md explains its query.
import { byId, element } from "./dom.js";
import { serviceClock } from "./second_clock.js";
import { icon } from "./second_icons.js";
import { deliver, followPresentation } from "./second_link.js";
import { loadAhead } from "./second_pictures.js";
import { buttonView, displayView, fitTexts, padView, pageView, searchView, singleTaps } from "./second_views.js";
import { keepToken } from "./token.js";

/** @typedef {import("./second_views.js").View} View */

const tick = 50; // ms between two updates of countdowns and keys
const query = new URLSearchParams(location.search);
const showsAllPages = query.has("all");
const isTheDisplay = !query.has("copy");
const namedButtons = (query.get("buttons") ?? "").split(",").filter(Boolean);
const single = singleTaps();
const singleDigits = singleTaps(); // a digit may well follow a ring at once

/** @type {Presentation | null} */
let present = null;
/** @type {Map<string, Map<string, View>>} By the id of their place, and by a key that stands for their content. */
const views = new Map();

/**
 * @param {Presentation} presentation
 * @param {number} stamp ms on this page's clock
 * @returns {number} s
 */
function driveTime({ phase, time, clock }, stamp) {
    return phase === "running" ? time + serviceClock(stamp) - clock : time;
}

/**
 * @param {number} drive
 * @param {number} stimulus 0 for whichever is there.
 * @returns {import("./second_views.js").Press}
 */
function presser(drive, stimulus) {
    return (stamp, button, value) => {
        if (present?.phase !== "running") return false;
        deliver("presses", { button, value, stimulus, drive, clock: serviceClock(stamp) });
        return true;
    };
}

/** @type {import("./second_views.js").Press} The pad stays from one digit to the next. */
function pressDigit(stamp, button, value) {
    return present?.digit_stimulus ? presser(present.drive, present.digit_stimulus)(stamp, button, value) : false;
}

/**
 * A frame is drawn after its callback, and reaches the screen about when the next one begins.
 * @param {Presentation} presentation
 * @param {{stimulus: number, onset: number}} shown
 * @param {View} view
 */
function withOnsetReport(presentation, { stimulus, onset }, view) {
    async function report() {
        if (!(await (view.isReady ?? true))) return;
        await new Promise(requestAnimationFrame);
        if (!view.root.isConnected) return;
        await new Promise(requestAnimationFrame);
        const latency = Math.max(driveTime(presentation, performance.now()) - onset, 0);
        deliver("onsets", { stimulus, device: "second", latency, drive: presentation.drive });
    }
    if (isTheDisplay) report();
    return view;
}

/**
 * Keeps the views that stay, so that nothing flickers and no tap is lost.
 * @param {string} place
 * @param {[string, () => View][]} wanted
 * @returns {boolean} Whether anything has changed.
 */
function fill(place, wanted) {
    const before = views.get(place) ?? new Map();
    if (wanted.length === before.size && wanted.every(([key]) => before.has(key))) return false;
    const after = new Map(wanted.map(([key, make]) => [key, before.get(key) ?? make()]));
    views.set(place, after);
    byId(place).replaceChildren(...[...after.values()].map(({ root }) => root));
    return true;
}

/** @param {Presentation} presentation */
function draw(presentation) {
    const { drive, uses } = presentation;
    const page = showsAllPages || presentation.page?.on_second_display ? presentation.page : null;
    const search = page ? null : presentation.search;
    const displays = presentation.displays.filter(({ place }) => place === "second");
    /**
     * @template {{stimulus: number, onset: number}} Shown
     * @param {Shown[]} stimuli
     * @param {(shown: Shown, press: import("./second_views.js").Press) => View} make
     * @returns {[string, () => View][]}
     */
    const viewsOf = (stimuli, make) =>
        stimuli.map((shown) => [
            `${drive} ${shown.stimulus}`,
            () => withOnsetReport(presentation, shown, make(shown, single(presser(drive, shown.stimulus)))),
        ]);

    // The tasks keep their places while they rest, so that nothing moves under the finger.
    byId("search").hidden = !uses.search;
    byId("digits").hidden = !uses.digits;
    const isBusy = page || search || presentation.wants_digit;
    const isNarrow = Boolean(isBusy || ((uses.search || uses.digits) && !displays.some(({ picture }) => picture)));
    const changes = [
        byId("displays").classList.contains("narrow") !== isNarrow,
        fill("displays", viewsOf(displays, displayView)),
        fill("page", viewsOf(page ? [page] : [], pageView)),
    ];
    byId("displays").classList.toggle("narrow", isNarrow);
    fill("search", viewsOf(search ? [search] : [], searchView));
    const hasPad = presentation.wants_digit && !page;
    fill("digits", hasPad ? [[`${drive}`, () => padView(singleDigits(pressDigit))]] : []);
    fill(
        "buttons",
        namedButtons.map((entry) => {
            const [name, ...label] = entry.split(":");
            return [`${drive} ${entry}`, () => buttonView(name, label.join(":") || name, presser(drive, 0))];
        }),
    );
    byId("shutter").hidden = !presentation.hides_second_display || Boolean(page?.covers_road);
    updateViews();
    if (changes.includes(true)) fitTexts();
}

function updateViews() {
    if (!present) return;
    const time = driveTime(present, performance.now());
    for (const place of views.values()) for (const view of place.values()) view.update?.(present, time);
}

/** @param {Presentation | null} presentation */
function show(presentation) {
    present = presentation;
    const phase = presentation?.phase;
    byId("offline").hidden = presentation !== null;
    byId("paused").hidden = phase !== "paused";
    byId("standby").hidden = phase !== "waiting" && phase !== "ended";
    if (!presentation) {
        for (const place of views.keys()) fill(place, []); // the service may be another by the next connection
    } else if (phase !== "paused") {
        loadAhead(presentation.uses.pictures);
        draw(presentation);
    }
}

/** A browser goes to full screen only on a tap, and keeps the screen on only for https and localhost. */
function setUpScreen() {
    const enlarge = element("button", { id: "enlarge" }, icon("full_screen"));
    const offer = () => (enlarge.hidden = !document.fullscreenEnabled || document.fullscreenElement !== null);
    const keepAwake = () => /** @type {any} */ (navigator).wakeLock?.request("screen").catch(() => {});
    enlarge.addEventListener("click", () => document.documentElement.requestFullscreen().catch(() => {}));
    document.addEventListener("fullscreenchange", offer);
    document.addEventListener("visibilitychange", keepAwake);
    offer();
    keepAwake();
    byId("standby").append(icon("road"), enlarge);
    window.addEventListener("resize", fitTexts);
    // Safari zooms by gestures whatever the viewport says.
    for (const type of ["contextmenu", "gesturestart", "dblclick", "wheel"])
        byId("stage").addEventListener(type, (/** @type {Event} */ event) => event.preventDefault());
}

function setUpLock() {
    byId("locked").prepend(icon("lock"));
    byId("locked").append(element("button", {}, icon("right")));
    byId("locked").addEventListener("submit", (/** @type {Event} */ event) => {
        event.preventDefault();
        keepToken(byId("token").value);
        byId("token").value = "";
    });
}

setUpScreen();
setUpLock();
byId("paused").append(icon("pause"));
byId("offline").append(icon("offline"));
setInterval(updateViews, tick);
followPresentation(isTheDisplay, show, (isLocked) => (byId("locked").hidden = !isLocked));
