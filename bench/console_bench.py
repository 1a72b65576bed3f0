"""Times the console on a graph of 200 nodes, in headless Chromium.

build/python/bin/python bench/console_bench.py build/bin/roadloom
"""

import json
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

BLOCKS = 50  # of four nodes
TRIES = 30

# Each gives the ms from an input to the frame that shows its effect.
TIMERS = """() => {
    const frame = () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
    window.timed = async (act, isShown) => {
        const start = performance.now();
        act();
        while (!isShown()) await new Promise((resolve) => setTimeout(resolve, 1));
        await frame();
        return performance.now() - start;
    };
    window.caption = () => document.getElementById("plan-caption").textContent;
}"""
ACTS = {
    "select_to_preview": """(n) => timed(
        () => document.querySelector(`[data-node=road_${n}] rect`)
            .dispatchEvent(new MouseEvent("click", {bubbles: true})),
        () => caption().includes(`road_${n},`))""",
    "form_to_preview": """(n) => timed(() => {
        const field = document.querySelector("#form [aria-label=Length]");
        field.value = 600 + n;
        field.dispatchEvent(new Event("change"));
    }, () => caption().includes(`${600 + n} m`))""",
    "text_to_preview": """(n) => timed(() => {
        const editor = document.querySelector(".CodeMirror").CodeMirror;
        const place = editor.getValue().indexOf("straight: ", editor.getValue().indexOf(`road_${TRIES}:`)) + 10;
        editor.replaceRange(String(700 + n), editor.posFromIndex(place), editor.posFromIndex(place + 3));
    }, () => caption().includes(`${700 + n} m`))""".replace("${TRIES}", str(TRIES)),
    "form_to_picture": """(n) => timed(() => {
        window.pictured = document.getElementById("picture").src;
        const field = document.querySelector("#form [aria-label=Length]");
        field.value = 800 + n;
        field.dispatchEvent(new Event("change"));
    }, () => document.getElementById("picture").src !== window.pictured)""",
    "zoom_to_frame": """(n) => timed(() => document.getElementById("graph").dispatchEvent(
        new WheelEvent("wheel", {deltaY: n % 2 ? 300 : -300, clientX: 600, clientY: 300})), () => true)""",
    "new_node_to_graph": """(n) => timed(() => document.querySelector("#templates button").click(),
        () => document.querySelectorAll(".node").length === 200 + n)""",
}


def scenario() -> str:
    courses, areas, connections = [], [], []
    for n in range(1, BLOCKS + 1):
        onward = n % BLOCKS + 1
        courses += [
            f"  road_{n}: {{path: [{{straight: 500}}]}}",
            f"  detour_{n}: {{path: [{{random: 3 km}}], landscape: forested}}",
            f"  bend_{n}: {{path: [{{left: 30 deg, radius: 600, transition: 150}}]}}",
        ]
        areas.append(f"  junction_{n}: {{template: crossroads}}")
        connections += [
            f"  road_{n}.END: junction_{n}.BOTTOM_1",
            f"  junction_{n}.LEFT_1: bend_{n}.BEGIN",
            f"  junction_{n}.TOP_1: detour_{n}.BEGIN",
            f"  junction_{n}.RIGHT_1: detour_{n}.BEGIN",
            f"  detour_{n}.END: [{{to: road_{onward}.BEGIN, when: visits.detour_{n} > 2}}, {{to: road_{n}.BEGIN}}]",
            f"  bend_{n}.END: road_{onward}.BEGIN",
        ]
    head = ["roadloom: 1", "start: road_1"]
    return "\n".join([*head, "courses:", *courses, "areas:", *areas, "connections:", *connections, ""])


def measure(page: Page, url: str) -> dict[str, dict[str, int]]:
    start = time.monotonic()
    page.goto(url)
    page.locator(".node").nth(4 * BLOCKS - 1).wait_for(state="attached")
    result = {"open": {"ms": round(1000 * (time.monotonic() - start))}}
    page.evaluate(TIMERS)
    for name, act in ACTS.items():
        times = []
        for n in range(1, TRIES + 1):
            times.append(page.evaluate(act, n))
            page.wait_for_timeout(100)
            if name == "form_to_picture":  # so that the next one to come is that of the next edit
                page.locator("#picture:not(.stale)").wait_for()
        result[name] = {"median_ms": round(statistics.median(times)), "longest_ms": round(max(times))}
    return result


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        file = Path(folder) / "large.yaml"
        file.write_text(scenario())
        with subprocess.Popen([sys.argv[1], "edit", file, "--port", "0", "--json"], stdout=subprocess.PIPE) as service:
            try:
                assert service.stdout
                url = json.loads(service.stdout.readline())["url"]
                browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
                print(json.dumps(measure(browser.new_page(viewport={"width": 1366, "height": 700}), url)))
            finally:
                service.terminate()


if __name__ == "__main__":
    main()
