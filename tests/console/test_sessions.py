"""Designs, pages and tasks in the console."""

import sqlite3
from contextlib import closing

from playwright.sync_api import expect

# The variable is @, and ~ is a node's name.
WHOLE = """roadloom: 1
start: rest
variables: {@: 1}
design:
  between: {group: [young, old]}   # by age
  within: {gap: [1.5 s, 3 s]}
  practice: {trials: 2, until: reaction_time < @}
  then: ~
courses:
  rest: {path: [{straight: 500}]}
  hazard: {trial: true, path: [{straight: 2 km}], actors: {lead: {type: lead, at: 1500, gap: gap}}}
  ~: {path: [{straight: 500}]}
  spare: {path: [{straight: 500}]}
connections:
  rest.END: {choose: shuffle, per: participant, among: [hazard.BEGIN, ~.BEGIN]}
  hazard.END: rest.BEGIN
  ~.END: rest.BEGIN
buttons: {horn: {key: b, serial: 49}}
scales:
  mood: {items: {level: "Is {@} enough?"}, scores: {twice: 2 * level}}
session:
  start: [{title: Welcome, page: "Level {@}", when: @ > 0}, {ask: mood}]
tasks:
  detect: {type: drt, when: @ == 1, play: {tone: 1000 Hz}}
  digits: {type: n_back, n: @}
streams:
  eyes: {type: Gaze, required: false}
gaze: {stream: eyes, x: 1, y: 2, unit: screen, field_of_view: [60 deg, 34 deg]}
rules:
  - {press: horn, when: visits.spare == 0, show: {text: "Hello {@}", on: second}}
  - {every: 5 min, ask: kss}
  - {trial: end, marker: 12, set: {@: @ + detect.score}}
"""

SESSION = """roadloom: 1
visibility: 200
traffic: none
defaults: {landscape: {type: bare, width: 40}}
start: {node: road, speed: 0}
design: {within: {load: [low, high]}, order: fixed}
courses:
  road: {trial: true, path: [{straight: 900}]}
connections: {road.END: road.BEGIN}
session:
  start: [{title: <b>Welcome</b>, page: Drive as usual.}, {ask: kss, display: second}]
"""


def whole(variable="level", node="home"):
    return WHOLE.replace("@", variable).replace("~", node)


def test_the_forms_leave_a_session_as_it_is(console):
    page = console.open(whole()).page
    expect(page.locator("#form")).to_contain_text("it also has: design, session, tasks, buttons, scales, streams, gaze")
    expect(console.group("Rule 1").get_by_label("At a press of")).to_have_value("horn")
    expect(console.group("Rule 2").get_by_label("Every")).to_have_value("5 min")
    expect(console.group("Rule 3")).to_contain_text("it also has: marker.")
    console.field("Variable").first.fill("effort")
    page.keyboard.press("Enter")
    console.await_text("effort")
    console.select("home")
    console.fill("Name", "garage")
    console.await_text("garage")
    console.select("spare")
    console.press("Delete")
    console.await_text("spare: ", False)
    console.save()
    spare = "  spare: {path: [{straight: 500}]}\n"
    assert console.file.read_text() == whole("effort", "garage").replace(spare, "")


def test_a_session_is_run_and_resumed_from_the_drive_page(console):
    page = console.open(SESSION, "serve").page
    page.get_by_role("tab", name="Drive").click()
    expect(page.locator("#second-display")).to_have_text("The second display is not connected.")
    page.get_by_label("Participant", exact=True).fill("P07")
    console.press("Start")
    expect(page.locator("#phase")).to_have_text("Participant P07: running")
    expect(console.group("The participant's page")).to_contain_text("<b>Welcome</b>")
    expect(page.locator("#trial")).to_contain_text("The car is held")
    console.press("Turn the page")
    page.locator("#page button").nth(2).click()
    expect(page.locator("#trial")).to_have_text("Trial 1 of 2 · load = low")
    for words in ["Page: <b>Welcome</b>: Drive", "Pressed answer with 3", "Trial 1 begins: load = low", "none is conn"]:
        expect(page.locator("#log")).to_contain_text(words)

    console.press("Stop")
    console.press("End the drive")
    console.press("Next participant")
    expect(page.get_by_label("Participant", exact=True)).to_have_value("P08")
    page.get_by_label("Participant", exact=True).fill("P07")
    console.press("Start")
    console.press("Go on at the next trial")
    expect(page.locator("#log")).to_contain_text("Deviation")
    with closing(sqlite3.connect(console.study, timeout=30)) as study, study:
        study.execute("UPDATE runs SET excluded = 'felt sick' WHERE id = 1")
    page.get_by_role("tab", name="Runs").click()
    expect(page.locator("#runs tbody tr")).to_contain_text(["Goes on with run 1", "Excluded: felt sick"])
    expect(page.locator("#runs td:nth-child(2)")).to_have_text(["P07", "P07"])
