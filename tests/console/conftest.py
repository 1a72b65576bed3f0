import json
import os
import shutil
import subprocess
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

ROOT = Path(__file__).parents[2]
PROGRAM = os.environ.get("ROADLOOM_PROGRAM", ROOT / "build/bin/roadloom")
expect.set_options(timeout=30_000)


class Console:
    """`roadloom edit` or `serve` on a free port, and a page on it."""

    def __init__(self, page, folder):
        self.page = page
        self.file = folder / "study.yaml"
        self.process = None
        self.port = 0

    def run(self, command="edit", *flags):
        words = [PROGRAM, command, self.file, "--json", "--port", str(self.port), *flags]
        self.process = subprocess.Popen(words, stdout=subprocess.PIPE, text=True)
        facts = json.loads(self.process.stdout.readline())
        self.port, self.url, self.study = facts["port"], facts["url"], facts["record"]

    def open(self, text=None, command="edit", *flags):
        if text is not None:
            self.file.write_text(text)
        self.run(command, *flags)
        self.page.goto(self.url)
        expect(self.page.locator("#file-state")).to_have_text("Saved")
        return self

    def kill(self):
        if self.process:
            self.process.kill()
            self.process.communicate()
            self.process = None

    def text(self):
        return self.page.evaluate("document.querySelector('.CodeMirror').CodeMirror.getValue()")

    def await_text(self, part, is_there=True):
        holds = "([part, is]) => document.querySelector('.CodeMirror').CodeMirror.getValue().includes(part) === is"
        for _ in range(600):
            if self.page.evaluate(holds, [part, is_there]):
                return
            self.page.wait_for_timeout(50)
        raise AssertionError(f"{part!r} in:\n{self.text()}")

    def await_form(self):
        """A change has the form drawn anew by a timer, and timers run in the order in which they were set."""
        self.page.evaluate("new Promise((done) => setTimeout(done))")

    def press(self, name, within=None):
        self.await_form()
        (within or self.page).get_by_role("button", name=name, exact=True).click()

    def field(self, label, within=None):
        self.await_form()
        return (within or self.page.locator("#form")).get_by_label(label, exact=True)

    def fill(self, label, value, within=None):
        self.field(label, within).fill(value)
        self.page.keyboard.press("Enter")

    def show(self, node):
        """The form of a node, or with no name that of the whole scenario."""
        self.page.get_by_label("Show the settings of").select_option(node)
        self.await_form()
        expect(self.page.locator("#form h2")).to_contain_text(f" {node}" if node else "Whole")

    def group(self, name):
        return self.page.get_by_role("group", name=name, exact=True)

    def select(self, node):
        self.group(f"Node {node}").locator("> rect").click()
        expect(self.page.locator("#form h2")).to_contain_text(node)

    def add(self, template, usual_name, name):
        self.page.get_by_text("Add a node", exact=True).click()
        self.press(template)
        expect(self.page.locator("#form h2")).to_contain_text(usual_name)
        self.fill("Name", name)
        expect(self.page.locator("#form h2")).to_contain_text(name)
        expect(self.group(f"Node {name}")).to_be_visible()

    def connect(self, start, end):
        edges = self.page.locator(".edge")
        count = edges.count()
        self.page.get_by_label(f"Port {start}").drag_to(self.page.get_by_label(f"Port {end}"))
        expect(edges).to_have_count(count + 1)

    def save(self):
        self.press("Save")
        expect(self.page.locator("#file-state")).to_have_text("Saved")

    def picture(self, name):
        """The tutorial's screenshots, where ROADLOOM_SCREENSHOTS names a folder."""
        if folder := os.environ.get("ROADLOOM_SCREENSHOTS"):
            self.page.wait_for_timeout(70_000 if "drive" in name else 4000)
            self.page.screenshot(path=Path(folder) / f"{name}.png")


@pytest.fixture(scope="session")
def browser():
    if not shutil.which("chromium"):
        pytest.skip("there is no chromium")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"))


@pytest.fixture
def console(browser, tmp_path):
    page = browser.new_page(viewport={"width": 1366, "height": 700})
    faults = []
    page.on("pageerror", lambda error: faults.append(error.stack))
    page.on("console", lambda line: "Content Security" in line.text and faults.append(line.text))
    page.on("request", lambda request: "//127.0.0.1:" in request.url or faults.append(request.url))
    made = Console(page, tmp_path)
    yield made
    page.close()
    made.kill()
    assert faults == []
