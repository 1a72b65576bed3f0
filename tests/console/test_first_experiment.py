"""The steps of docs/tutorial.md."""

import csv
import os
import subprocess

from conftest import PROGRAM
from playwright.sync_api import expect

# The drive takes real time, so only the tutorial's pictures get its lengths.
APPROACH, DETOUR, VISIBILITY = (
    ("1000", "3 km", "600") if "ROADLOOM_SCREENSHOTS" in os.environ else ("150", "800", "100")
)


def build(console):
    page = console.page
    console.add("Straight road", "straight", "approach")
    console.fill("Length", APPROACH)
    console.add("Crossroads", "junction", "junction")
    console.add("Winding country road", "country", "detour")
    console.fill("Length", DETOUR)
    console.add("Village road", "village", "village")

    console.connect("approach.END", "junction.BOTTOM_1")
    console.connect("junction.LEFT_1", "village.BEGIN")
    console.connect("junction.TOP_1", "detour.BEGIN")
    console.connect("junction.RIGHT_1", "detour.BEGIN")
    console.connect("detour.END", "approach.BEGIN")
    console.connect("detour.END", "village.BEGIN")
    console.fill("When", "visits.detour >= 3", console.group("detour.END to village.BEGIN"))
    expect(page.locator("#graph")).to_contain_text("visits.detour >= 3")

    console.select("approach")
    console.press("Add a rule")
    console.fill("Say", "Turn left at the crossroads.")
    console.select("village")
    console.press("Add a rule")
    console.field("End the drive").check()
    console.show("")
    console.fill("Start speed", "80 km/h")
    console.fill("Visibility", VISIBILITY)
    console.select("detour")
    expect(page.locator("#problems")).to_have_text("No problems")


def test_from_an_empty_file_to_the_csv(console):
    page = console.open(None, "edit", "--turns", "straight").page
    page.get_by_role("tab", name="Drive").click()
    expect(page.get_by_text("nothing to drive yet")).to_be_visible()
    page.get_by_role("tab", name="Design").click()
    build(console)
    expect(page.get_by_alt_text("as the driver sees it")).to_be_visible()
    console.save()
    console.picture("console-design")
    assert console.file.read_text() == console.text()
    assert subprocess.run([PROGRAM, "check", console.file], capture_output=True).returncode == 0

    page.get_by_role("tab", name="Drive").click()
    page.get_by_label("Participant").fill("12")
    console.press("Start")
    expect(page.locator("#phase")).to_have_text("Participant 12: running")
    console.press("Pause")
    expect(page.locator("#coming")).to_contain_text("detour.END")
    page.get_by_role("button", name="Force village.BEGIN").first.click()
    expect(page.locator("#coming")).to_contain_text("Reason: forced")
    console.press("Resume")
    page.get_by_label("The marker's name").fill("coughed")
    console.press("Set marker")
    expect(page.locator("#log")).to_contain_text("Marker: coughed")
    console.picture("console-drive")
    expect(page.locator("#phase")).to_contain_text("ended, by a rule", timeout=300_000)
    expect(page.locator("#log")).to_contain_text("detour.END leads to village.BEGIN (forced)")

    page.get_by_role("tab", name="Runs").click()
    with page.expect_download() as download:
        page.get_by_role("link", name="CSV of run 1").click()
    console.picture("console-runs")
    with open(download.value.path()) as file:
        rows = list(csv.DictReader(file))
    assert list(dict.fromkeys(row["node"] for row in rows)) == ["approach", "junction", "detour", "village"]
    assert {row["participant"] for row in rows} == {"12"}
    assert [row["marks"] for row in rows if row["marks"]] == ["coughed"]

    page.get_by_role("tab", name="Drive").click()
    console.press("Next participant")
    expect(page.get_by_label("Participant", exact=True)).to_have_value("13")
    console.press("Start")
    console.press("Stop")
    console.press("End the drive")
    expect(page.locator("#phase")).to_have_text("Participant 13: ended, by the experimenter")
