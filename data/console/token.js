// The service's token, which a page gets from its address or from its user.

// The part of an address after # is never sent, and leaves the history here.
const givenToken = new URLSearchParams(`${location.hash.slice(1)}&${location.search.slice(1)}`).get("token");
if (givenToken) {
    keepToken(givenToken);
    const options = location.search.split(/[?&]/).filter((option) => option && !option.startsWith("token="));
    history.replaceState(null, "", location.pathname + (options.length > 0 ? `?${options.join("&")}` : ""));
}

/** @param {string} token */
export function keepToken(token) {
    sessionStorage.setItem("token", token.trim());
}

/** @param {string} route */
export function addressOf(route) {
    const token = sessionStorage.getItem("token");
    return `api/v1/${route}${token ? `${route.includes("?") ? "&" : "?"}token=${encodeURIComponent(token)}` : ""}`;
}
