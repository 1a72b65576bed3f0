"""An edit keeps the meaning of all that it does not name, however that is written."""

import shutil

from conftest import ROOT
from playwright.sync_api import expect

SHORT = """roadloom: 1
start: a
traffic: {density: 10}
crowds: {pedestrians: 30}
courses:
  a: {path: [{straight: 900}], traffic: none, crowds: None, landscape: {altitude: [10, 100 ft]}}
areas:
  x: {template: crossroads, control: {priority: LEFT_1}}
maps: {left: village.xodr}
"""

# The variables are @r and @s, and ~a is a node's name. All else only looks like them.
NAMES = """roadloom: 1
start: {node: ~a}
variables: {@r: 500, @s: 2, 2s_: 1}
staircases: {level: {start: 5, step: 1}}
traffic: {density: @s, trucks: @s / 10}
crowds: {birds: @r}
courses:
  ~a:
    path:
      - {Straight: 4 * @r}
      - {left: @s * 10 deg, radius: 2 * @r, transition: @r / 10}
      - {clothoid: @r / 5, to_radius: @r}
      - {arc: @r / 5, radius: @r}
      - {right: @s * 5 deg, radius: @r}
      - {random: 4 * @r}
    fog: @r
    traffic: {density: 2*@s}
    crowds: {herds: @s}
    objects: [{type: sign, text: r, s: 10}]
    actors:
      r: {type: lead, at: 3 * @r, gap: @s * 1 s, for: 2s, down_to: 5 m/s}
areas:
  x: {template: crossroads, fog: @r}
connections:
  ~a.END: {choose: cycle, among: {to: x.BOTTOM_1, when: before.~a < @s}}
  x.TOP_1: {choose: cycle, among: ~a.BEGIN}
  x.LEFT_1: [{to: ~a.BEGIN, when: @s > 2s_}]
  x.RIGHT_1: {to: x.BOTTOM_1, when: visits.~a > @s}
rules:
  - {when: time > 60 s and speed > 1.5e1 m/s, set: {@s: @s + visits.~a}, mark: s}
  - {after: r, answer: {level: reaction_time < @s}}
"""

# Calls a module's function on a text's tree, and has the service write and check the result.
EDIT = """async ([text, calls]) => {
    const { call } = await import("./console/api.js");
    const { tree } = await call("POST", "design", { text });
    for (const [module, name, ...rest] of calls) (await import(`./console/${module}.js`))[name](tree, ...rest);
    return call("POST", "design", { text, tree });
}"""


def test_the_forms_show_short_forms_and_keep_their_meaning(console):
    shutil.copy(ROOT / "data/maps/village.xodr", console.file.parent)
    page = console.open(SHORT).page

    def show(node, *groups):
        console.show(node)
        for group in groups:
            page.locator("#form summary", has_text=group).click()

    show("a", "Landscape", "Traffic", "Crowds")
    for label, value in [("Vehicles per km", "0"), ("People per km", "0"), ("Height of hills", "10 m to 100 ft")]:
        expect(page.get_by_label(label)).to_have_value(value)
    for label, default in [("Trucks", "10 %"), ("Height of hills", "5 to 20 m"), ("Width", "400 m")]:
        expect(page.get_by_label(label, exact=True)).to_have_attribute("placeholder", default)
    console.fill("Trucks", "5 %")
    console.fill("Birds in view", "100")
    console.fill("Height of hills", "10 to 100 ft")
    console.fill("Above the road", "-1ft to 2")
    show("x")
    expect(page.get_by_label("Priority from")).to_have_value("LEFT_1")
    show("left")
    expect(page.get_by_label("File", exact=True)).to_have_value("village.xodr")
    console.fill("Vehicles per km", "7")
    console.await_text("density: 7")
    for part in [
        "{density: 0, trucks: 5 %}",
        "{pedestrians: 0, herds: 0, birds: 100}",
        "altitude: [10 ft, 100 ft]",
        "offset: [-1ft, 2 ft]",
        "file: village.xodr",
    ]:
        assert part in console.text()
    expect(page.locator("#problems .error")).to_have_count(0)


def test_renaming_connecting_and_deleting_reach_all_that_they_should(console):
    page = console.open("").page

    def edited(text, *calls):
        analysis = page.evaluate(EDIT, [text, list(calls)])
        assert analysis["ok"], analysis["diagnostics"]
        return analysis

    a = {"name": "a", "section": "courses"}
    text = NAMES.replace("@", "").replace("~", "")
    variables = [["nodes", "renameVariable", name, f"new_{name}"] for name in "rs"]
    assert edited(text, *variables)["text"] == NAMES.replace("@", "new_").replace("~", "")
    renamed = NAMES.replace("among: ~a.BEGIN", "among: [~a.BEGIN]").replace("@", "").replace("~", "new_")
    assert edited(text, ["nodes", "renameNode", a, "new_a"])["text"] == renamed
    connected = edited(text, ["connections", "connect", "x.TOP_1", "a.END"])
    assert connected["tree"]["connections"]["x.TOP_1"]["among"] == ["a.BEGIN", "a.END"]

    plain = "roadloom: 1\nstart: b\ncourses:\n  b: {path: [{straight: 900}]}\n"
    quotient = plain + "variables: {t: 2}\nrules: [{when: 100 m/t > 1, stop: true}]\n"
    assert "100 m/ s > 1" in edited(quotient, ["nodes", "renameVariable", "t", "s"])["text"]

    for empty in ["", "~", "{}"]:
        quiet = plain + f"  a:\n    path: [{{straight: 900}}]\n    traffic: {empty}\n"
        tree = edited(quiet, ["tree", "set", ["courses", "a", "traffic", "trucks"], "0"])["tree"]
        assert tree["courses"]["a"]["traffic"] == {"density": "0", "trucks": "0"}

    staged = """  a: {path: [{straight: 2000}], actors: {lead: {type: lead}, shared: {type: lead}}}
  c: {path: [{straight: 2000}], actors: {shared: {type: lead}}}
rules:
  - {after: lead, mark: gone}
  - {when: time > 5 s, Stage: lead, once: true}
  - {when: visits.a > 1 and not before.a > 3, mark: gone}
  - {enter: b, release: lead, mark: kept}
  - {after: shared, release: shared}
"""
    rules = edited(plain + staged, ["nodes", "removeNode", a])["tree"]["rules"]
    assert rules == [{"enter": "b", "mark": "kept"}, {"after": "shared", "release": "shared"}]
    mixed = plain + staged + "  - {when: visits.a > 1 or time > 9 min, stop: true}\n"
    left = page.evaluate(EDIT, [mixed, [["nodes", "removeNode", a]]])
    assert [each["keys"] for each in left["diagnostics"] if each["severity"] == "error"] == [["rules", 2, "when"]]
