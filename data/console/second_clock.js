// Sets this device's time stamps against the service's clock, by round trips.

const keptTrips = 30; // 15 s of them, in which two quartz clocks part by about a millisecond
const stampGrain = 2; // ms by which a browser may round its time stamps

/** @type {{offset: number, trip: number}[]} ms. An offset is right to within half of its trip. */
let estimates = [];

/**
 * @param {number} sent ms on this page's clock
 * @param {number} received ms, likewise
 * @param {number} clock s on the service's, between the two
 */
export function addRoundTrip(sent, received, clock) {
    const latest = { offset: clock * 1000 - (sent + received) / 2, trip: received - sent };
    // Those that cannot be true any more are from before the device slept, or from another machine.
    estimates = estimates
        .filter(({ offset, trip }) => Math.abs(offset - latest.offset) <= (trip + latest.trip) / 2 + stampGrain)
        .concat(latest)
        .slice(-keptTrips);
}

/**
 * @param {number} stamp ms on this page's clock, as events have it
 * @returns {number} s on the service's
 */
export function serviceClock(stamp) {
    const quickest = estimates.reduce((best, each) => (each.trip <= best.trip ? each : best));
    return (stamp + quickest.offset) / 1000;
}
