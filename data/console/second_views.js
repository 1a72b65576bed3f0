// What the second display draws: displays, pages, rings and keys.
import { element, setText, shape } from "./dom.js";
import { icon } from "./second_icons.js";
import { picture } from "./second_pictures.js";
import { clock } from "./words.js";

/**
 * @typedef {object} View
 * @property {HTMLElement | SVGElement} root
 * @property {Promise<boolean>} [isReady] Whether its picture could be shown, once that is known.
 * @property {(presentation: Presentation, time: number) => void} [update] With the drive's time, s.
 */
/** @typedef {(stamp: number, button: string, value?: number) => boolean} Press Says whether it counts. */

const doubleTap = 500; // ms for which a new page takes no tap, as that was meant for the one before
const tapLight = 200; // ms for which a key shows that it was tapped
const mostAcross = 5; // choices with labels, side by side
const mostWide = 11; // choices of full width
const mostInRow = 21;

/**
 * @param {"h1" | "p" | "span"} tag
 * @param {string} text
 * @param {string} [look]
 */
function words(tag, text, look) {
    return text !== "" && element(tag, { dir: "auto", class: look }, text);
}

/**
 * It acts as the finger comes down; a click would come only when it lifts.
 * @param {Record<string, any>} attributes
 * @param {(stamp: number) => boolean} act
 * @param {import("./dom.js").Child[]} children
 */
function key(attributes, act, ...children) {
    const button = element("button", attributes, ...children);
    /** @param {Event} event */
    const tap = ({ timeStamp }) => {
        if (button.disabled || !act(timeStamp)) return;
        button.classList.add("tapped");
        setTimeout(() => button.classList.remove("tapped"), tapLight);
    };
    button.addEventListener("pointerdown", (event) => event.button === 0 && tap(event));
    button.addEventListener("keydown", (event) => !event.repeat && [" ", "Enter"].includes(event.key) && tap(event));
    return button;
}

/**
 * @param {ShownDisplay} display
 * @returns {View}
 */
export function displayView(display) {
    const { image, isReady } = picture(display.picture);
    const sign = display.icon !== "none" && icon(display.icon);
    const root = element("div", { class: "display fitted" }, image, sign, words("p", display.text));
    root.style.color = `var(--${display.colour})`;
    return { root, isReady };
}

/** @param {Question} question */
function lookOf({ values, labels }) {
    if (labels.some(Boolean) && values.length > mostAcross) return "listed";
    return values.length > mostInRow ? "wrapped" : values.length > mostWide ? "fine" : "";
}

/**
 * @param {Question} question
 * @param {Press} press
 */
function scaleOf(question, press) {
    const { values, labels, low, high } = question;
    const look = lookOf(question);
    const choices = values.map((value, index) =>
        key(
            {},
            (stamp) => press(stamp, "answer", value),
            element("b", { dir: "ltr" }, String(Number(value.toFixed(6)))),
            labels[index] && element("span", { dir: look !== "listed" && "auto" }, labels[index]),
        ),
    );
    const ends = [low, high].map((text) => element("p", { dir: "auto" }, text));
    const list = element("div", { class: `choices ${look}`, dir: look === "listed" ? "auto" : "ltr" }, ...choices);
    const parts =
        look === "listed"
            ? [words("p", low, "end"), list, words("p", high, "end")]
            : [list, (low || high) && element("div", { class: "ends" }, ...ends)];
    return { choices, scale: element("div", { class: "scale" }, ...parts) };
}

/**
 * @param {ShownPage} page
 * @param {Press} press
 * @returns {View}
 */
export function pageView(page, press) {
    const { question } = page;
    const opensAt = performance.now() + doubleTap;
    /** @type {Press} */
    const pressOnceOpen = (stamp, button, value) => stamp >= opensAt && press(stamp, button, value);
    const { image, isReady } = picture(page.picture);
    const { choices, scale } = question ? scaleOf(question, pressOnceOpen) : { choices: [], scale: null };
    const countdown = page.counts_down && element("p", { class: "countdown" });
    const next = key({ class: "next" }, (stamp) => pressOnceOpen(stamp, "next"), icon(question ? "check" : "right"));
    const progress = question && question.count > 1 ? `${question.number} / ${question.count}` : "";
    const root = element(
        "div",
        { class: `sheet fitted ${question ? "asking" : ""}` },
        element(
            "div",
            { class: "words" },
            words("h1", page.title),
            image,
            words("p", page.text),
            words("p", question?.text ?? "", "question"),
            countdown,
        ),
        scale,
        element("div", { class: "foot" }, words("span", progress, "progress"), next),
    );
    /** @type {View["update"]} */
    const update = (presentation, time) => {
        const isOpen = performance.now() >= opensAt;
        const left = (page.ready_at ?? Infinity) - time;
        const selected = presentation.page?.question?.selected ?? null;
        choices.forEach((choice, index) => {
            choice.disabled = !isOpen || left > 0;
            choice.classList.toggle("chosen", index === selected);
        });
        next.disabled = !isOpen || left > 0;
        next.hidden = page.ready_at === null || (question !== null && selected === null);
        if (countdown && page.ready_at !== null) setText(countdown, clock(Math.ceil(Math.max(left, 0))));
    };
    return { root, isReady, update };
}

/**
 * A tap goes to the nearest ring, as a ring may be smaller than a fingertip.
 * @param {SearchArray} search
 * @param {Press} press
 * @returns {View}
 */
export function searchView({ rings }, press) {
    const reach = 0.08; // of the square's side, beyond a ring
    const shownAt = performance.now();
    const circles = rings.map(({ x, y, radius }) => shape("circle", { cx: x, cy: y, r: radius }));
    const root = /** @type {SVGSVGElement} */ (shape("svg", { viewBox: "0 0 1 1" }, ...circles));
    root.addEventListener("pointerdown", ({ clientX, clientY, timeStamp }) => {
        const tap = new DOMPoint(clientX, clientY).matrixTransform(root.getScreenCTM()?.inverse());
        const distances = rings.map(({ x, y, radius }) => Math.hypot(x - tap.x, y - tap.y) - radius);
        const least = Math.min(...distances);
        if (least <= reach && timeStamp >= shownAt) press(timeStamp, "answer", distances.indexOf(least));
    });
    return { root };
}

/**
 * @param {Press} press
 * @returns {View}
 */
export function padView(press) {
    const keys = [1, 2, 3, 4, 5, 6, 7, 8, 9, 0].map((digit) =>
        key({}, (stamp) => press(stamp, "answer", digit), String(digit)),
    );
    return { root: element("div", { class: "pad" }, ...keys) };
}

/**
 * @param {string} name
 * @param {string} label
 * @param {Press} press
 * @returns {View}
 */
export function buttonView(name, label, press) {
    const root = key({ dir: "auto" }, (stamp) => press(stamp, name), label);
    return { root, update: ({ uses }) => (root.disabled = !uses.buttons.includes(name)) };
}

/**
 * Lets one tap of a double tap through.
 * @returns {(press: Press) => Press}
 */
export function singleTaps() {
    let lastTap = -Infinity;
    return (press) => (stamp, button, value) => {
        if (stamp < lastTap + doubleTap || !press(stamp, button, value)) return false;
        lastTap = stamp;
        return true;
    };
}

/** @param {HTMLElement} box */
function holdsItsChildren(box) {
    const { right, bottom } = box.getBoundingClientRect();
    const floor = bottom - parseFloat(getComputedStyle(box).paddingBottom);
    return [...box.children]
        .map((child) => child.getBoundingClientRect())
        .every((place) => place.bottom <= floor + 1 && place.right <= right + 1);
}

/** Shrinks texts until they fit, since nothing scrolls. */
export function fitTexts() {
    const smallest = 0.15;
    const step = 0.93;
    for (const box of /** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll(".fitted")))
        for (let scale = 1; scale > smallest; scale *= step) {
            box.style.setProperty("--fit", String(scale));
            if (holdsItsChildren(box)) break;
        }
}
