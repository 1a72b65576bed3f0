import json
import sqlite3
import urllib.error
import urllib.request

import pytest
from conftest import ROOT
from playwright.sync_api import expect

STUDY = """# A study with comments
roadloom: 1
visibility: 300
start: lead

Courses:
  # first comes this
  lead: {path: [{straight: 900}], landscape: bare}  # flat
  calm:
    path:
      - {straight: 500}  # long enough

connections:
  lead.END:  # the choice
    - {to: calm.BEGIN, when: visits.calm < rounds}
    - {to: lead.BEGIN}

variables: {rounds: 2}
rules:
  - {enter: calm, mark: calm}  # for the analysis
"""


def test_a_form_changes_only_what_it_names_and_can_be_undone(console):
    page = console.open(STUDY).page
    console.select("calm")
    console.fill("Length", "1.5 km")
    console.await_text("1.5 km")
    expect(page.locator("#plan-caption")).to_have_text("Plan of calm, 1.5 km")
    console.fill("Name", "quiet")
    console.await_text("quiet")
    renamed = STUDY.replace("500", "1.5 km").replace("calm", "quiet").replace("mark: quiet", "mark: calm")
    assert console.text() == renamed

    console.press("Delete")
    console.await_text("quiet:", False)
    assert "rules" not in console.text() and "# the choice\n    - {to: lead.BEGIN}" in console.text()
    for _ in range(3):
        console.press("Undo")
    console.await_text(STUDY)
    console.press("Redo")
    console.await_text(STUDY.replace("500", "1.5 km"))


def test_a_button_acts_on_a_name_that_was_just_typed(console):
    page = console.open("# Only a comment").page
    console.add("Straight road", "straight", "first")
    console.field("Name").fill("second")
    console.press("Add a step")
    console.await_text("{straight: 500}")
    assert console.text().startswith("# Only a comment\nroadloom: 1") and "first" not in console.text()
    console.fill("Speed limit", "60 km/h")
    console.await_text("60 km/h")
    page.keyboard.press("Control+z")
    console.await_text("60 km/h", False)


def test_typing_goes_on_while_the_form_is_drawn_anew(console):
    page = console.open(STUDY).page
    console.field("Visibility").focus()
    page.keyboard.press("Control+a")
    for title, typed in [("First", "4"), ("Second", "50")]:
        console.file.write_text(STUDY + f"name: {title}\n")
        expect(page.get_by_label("Title")).to_have_value(title)
        page.keyboard.type(typed)
    console.file.write_text(STUDY + "name: Third\n")
    expect(page.get_by_label("Title")).to_have_value("Third")
    assert "visibility: 300" in console.text()
    page.keyboard.press("Enter")
    console.await_text("visibility: 450")


def test_every_template_and_every_button_of_the_forms_gives_a_sound_scenario(console):
    page = console.open(STUDY).page
    menu = page.locator("#templates button")
    for index in range(menu.count()):
        page.get_by_text("Add a node", exact=True).click()
        menu.nth(index).click()
    expect(page.locator(".node")).to_have_count(2 + menu.count())
    for node, buttons in [
        ("lead", ["Add a step", "Add a point", "Add a point", "Add a sign", "Duplicate"]),
        ("calm", ["Set a variable", "Start here"]),
        ("", ["Add a variable", "Add a cross section", "Add a strip", "Let the sides differ"]),
    ]:
        console.show(node)
        closed = page.locator("#form > details:not([open]) > summary")
        for _ in range(closed.count()):
            closed.first.click()
        for button in buttons:
            console.press(button)
    console.fill("Variable", "laps", page.locator(".row", has=page.locator("input[value=rounds]")))
    console.show("lead")
    console.field("Land").select_option("forested")
    console.fill("Height of hills", "10 to 30")
    console.fill("Vehicles per km", "8")
    for kind in ["left", "right", "random", "arc", "through", "clothoid"]:
        console.await_form()
        page.get_by_role("combobox", name="Step 2").select_option(kind)
        console.await_text("{" + kind + ":" if kind != "through" else "through")
        expect(page.locator("#problems")).to_have_text("No problems")
    console.save()
    for part in ["visits.calm < laps", "laps: laps + 1", "altitude: [10, 30]", "type: forested", "density: 8"]:
        assert part in console.text()


def test_typing_marks_errors_at_their_line_and_moves_the_graph(console):
    page = console.open(STUDY).page
    page.locator(".CodeMirror-line", has_text="long enough").click()
    expect(page.locator("#form h2")).to_have_text("Course calm")
    page.keyboard.press("End")
    page.keyboard.insert_text("\n    speed_limit: 80")
    expect(page.locator("#problems")).to_contain_text("Line 12: speed_limit: a speed needs its unit")
    expect(page.locator(".CodeMirror .line-note")).to_contain_text("needs its unit")
    expect(page.get_by_label("Speed limit")).to_have_attribute("aria-invalid", "true")
    expect(page.locator(".node.faulty")).to_contain_text("calm")

    page.keyboard.insert_text(" km/h\n    design_speed: 100 km/h\n    elevation: [[0, 0], [100, 30]]\n  more: {path: [")
    expect(page.locator("#problems .error")).to_be_visible()
    console.fill("Length", "7")
    expect(page.locator("#toast")).to_contain_text("fault of syntax")
    page.locator(".CodeMirror-line", has_text="more:").click()
    page.keyboard.press("End")
    page.keyboard.insert_text("{straight: 5}]}")
    console.select("calm")
    expect(page.locator("#breaches")).to_contain_text("gradient")
    expect(console.group("Node more")).to_be_visible()


def test_saving_makes_a_revision_and_asks_before_it_overwrites(console):
    console.file.write_bytes(STUDY.replace("\n", "\r\n").encode())
    page = console.open().page
    console.fill("Title", "Mine")
    console.save()
    assert console.file.read_bytes() == console.text().replace("\n", "\r\n").encode()
    assert sqlite3.connect(console.file.with_name("study.db")).execute("SELECT name FROM revisions").fetchall() == [
        ("Mine",)
    ]

    console.file.write_text(STUDY + "name: Theirs\n")
    expect(page.get_by_label("Title")).to_have_value("Theirs")
    console.fill("Title", "Mine again")
    console.await_text("Mine again")
    console.file.write_text(STUDY + "name: Theirs again\n")
    console.press("Save")
    console.press("Cancel")
    assert "Theirs again" in console.file.read_text()
    console.press("Save")
    console.press("Load it")
    console.await_text("Theirs again")
    console.press("Undo")
    console.await_text("Mine again")
    console.file.write_text(STUDY)
    console.press("Save")
    console.press("Overwrite it")
    expect(page.locator("#file-state")).to_have_text("Saved")
    assert "Mine again" in console.file.read_text()


def test_a_lost_connection_mends_itself_and_loses_no_edit(console):
    page = console.open(STUDY, "serve").page
    console.select("calm")
    console.kill()
    expect(page.locator("#offline")).to_be_visible()
    console.fill("Length", "640")
    console.press("Add a step")  # while the first change is being tried again; it must count once
    console.press("Start here")
    console.press("Save")
    console.run("serve", "--start")
    expect(page.locator("#offline")).to_be_hidden()
    expect(page.locator("#file-state")).to_have_text("Saved")
    expect(page.locator("#phase")).to_contain_text("running")
    edited = STUDY.replace("500", "640").replace("enough\n", "enough\n      - {straight: 500}\n")
    assert console.file.read_text() == edited.replace("start: lead", "start: {node: calm}")

    console.fill("Speed limit", "70 km/h")
    console.await_text("70 km/h")
    page.on("dialog", lambda dialog: dialog.accept())
    page.reload()
    expect(page.locator("#file-state")).to_have_text("Not saved")
    assert "70 km/h" in console.text()


def test_names_and_texts_are_never_html(console):
    markup = "<img src=x id=planted>"
    odd = STUDY.replace("calm", "__proto__").replace("mark: __proto__", f'mark: "{markup}"')
    page = console.open(odd + f'  - {{enter: lead, say: "{markup}"}}\nname: "{markup}"\n', "serve", "--start").page
    expect(page.locator("#log")).to_contain_text(markup)
    page.get_by_role("tab", name="Runs").click()
    expect(page.locator("#runs")).to_contain_text(markup)
    page.get_by_role("tab", name="Design").click()
    console.select("__proto__")
    console.fill("Length", "510")
    console.select("lead")
    console.fill("When", markup, console.group("lead.END to __proto__.BEGIN"))
    expect(page.locator("#graph")).to_contain_text(markup)
    expect(page.locator("#problems .error")).to_be_visible()
    assert page.locator("#planted").count() == 0
    assert "__proto__:\n    path:\n      - {straight: 510}" in console.text()


def test_the_keyboard_alone_connects_edits_and_saves(console):
    page = console.open(STUDY).page
    expect(console.group("Node calm")).to_be_visible()

    def tab_to(label):
        for _ in range(120):
            page.keyboard.press("Tab")
            if page.evaluate("document.activeElement.getAttribute('aria-label')") == label:
                return
        raise AssertionError(f"Tab never reaches {label}")

    tab_to("Node lead")
    page.keyboard.press("ArrowDown")
    tab_to("Port calm.END")
    page.keyboard.press("Enter")
    page.keyboard.press("ArrowUp")
    tab_to("Port lead.BEGIN")
    page.keyboard.press("Enter")
    console.await_text("calm.END: lead.BEGIN")
    tab_to("Speed limit")
    page.keyboard.type("60 km/h")
    page.keyboard.press("Control+s")
    expect(page.locator("#toast")).to_contain_text("Saved")
    assert "speed_limit: 60 km/h" in console.file.read_text()


def test_a_token_comes_from_the_address_or_is_asked_for(console):
    console.file.write_text(STUDY)
    console.run("serve", "--token", "open-sesame")
    page = console.page
    page.goto(console.url)
    page.get_by_label("Token", exact=True).fill("open-sesame")
    console.press("Connect")
    expect(console.group("Node lead")).to_be_visible()
    page.evaluate("sessionStorage.clear()")
    page.goto("about:blank")
    page.goto(console.url + "#token=open-sesame")
    expect(page.locator("#phase")).to_have_text("Ready to start")
    assert "sesame" not in page.url


def test_a_file_that_reads_outside_its_folder_is_not_saved(console):
    console.file.write_text(STUDY)
    console.run("serve", "--watch")
    version = json.load(urllib.request.urlopen(console.url + "api/v1/file"))["version"]
    body = json.dumps({"text": STUDY + f"maps: {{town: {{file: {ROOT}/data/maps/village.xodr}}}}", "version": version})
    with pytest.raises(urllib.error.HTTPError, match="400"):
        urllib.request.urlopen(urllib.request.Request(console.url + "api/v1/file", body.encode(), method="PUT"))
    for path in ["console/..%2Fapi%2Fopenapi.yaml", "console/..", "libraries/..%2F..%2Fetc"]:
        with pytest.raises(urllib.error.HTTPError, match="404"):
            urllib.request.urlopen(console.url + path)
    assert console.file.read_text() == STUDY
