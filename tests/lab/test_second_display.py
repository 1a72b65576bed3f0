"""The routes for presses and presentations, and the second display in a real browser."""

import json
import shutil
import sqlite3
import struct
import subprocess
import time
import urllib.error
import urllib.request
import zlib
from contextlib import closing

import jsonschema
import pytest
from lab import PROGRAM, of_kind, scenario
from playwright.sync_api import expect, sync_playwright

PATIENCE = 30  # s
HOSTILE = "<img src=x onerror=\"document.title='taken'\">"
STANDING = {"node": "road", "speed": 0}
expect.set_options(timeout=PATIENCE * 1000)


def until(find):
    deadline = time.monotonic() + PATIENCE
    while not (found := find()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return found


def png(width, height):
    def chunk(kind, data):
        return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))

    head = chunk(b"IHDR", struct.pack(">IIBBBBB", width, height, 8, 0, 0, 0, 0))
    pixels = chunk(b"IDAT", zlib.compress(bytes((width + 1) * height)))
    return b"\x89PNG\r\n\x1a\n" + head + pixels + chunk(b"IEND", b"")


class Service:
    def __init__(self, folder):
        self.file, self.study = folder / "study.yaml", folder / "study.db"
        self.process = None
        self.port = 0
        self.opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))

    def serve(self, *flags, **keys):
        if keys:
            scenario(self.file, **keys)
        words = [PROGRAM, "serve", self.file, "--json", "--port", str(self.port), "--record", self.study, *flags]
        self.process = subprocess.Popen(words, stdout=subprocess.PIPE, text=True)
        self.facts = json.loads(self.process.stdout.readline())
        self.port = self.facts["port"]

    def kill(self):
        if self.process:
            self.process.kill()
            self.process.communicate()
            self.process = None

    def open(self, route, body=None):
        token = {"Authorization": f"Bearer {self.facts['token']}"} if self.facts["token"] else {}
        data = None if body is None else json.dumps(body).encode()
        request = urllib.request.Request(f"{self.facts['url']}api/v1/{route}", data, token)
        return self.opener.open(request, timeout=PATIENCE)

    def get(self, route):
        with self.open(route) as answer:
            return json.load(answer)

    def post(self, route, **body):
        with self.open(route, body) as answer:
            return json.load(answer)

    def refusal(self, route, **body):
        with pytest.raises(urllib.error.HTTPError) as refused:
            self.post(route, **body)
        return refused.value.code, json.load(refused.value)["error"]

    def events(self, kind):
        """All of that kind so far. The stream has its first state after them."""
        events = []
        with self.open("events?after=0") as stream:
            while (line := stream.readline()) != b"event: state\n":
                assert line
                events += [json.loads(line[6:])] if line.startswith(b"data: ") else []
        return of_kind(events, kind)

    def await_events(self, kind, count):
        return until(lambda: events if len(events := self.events(kind)) >= count else None)

    def notices(self):
        return [notice["text"] for notice in self.events("notice") if "second display" in notice["text"]]


@pytest.fixture
def service(tmp_path):
    made = Service(tmp_path)
    yield made
    made.kill()


@pytest.fixture(scope="module")
def browser():
    if not shutil.which("chromium"):
        pytest.skip("there is no chromium")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"))


@pytest.fixture
def tablet(browser):
    page = browser.new_page(viewport={"width": 1024, "height": 768}, has_touch=True)
    faults = []
    page.on("pageerror", lambda error: faults.append(error.stack))
    page.on("console", lambda line: "Content Security" in line.text and faults.append(line.text))
    yield page
    page.close()
    assert faults == []


def connect(tablet, service, query=""):
    tablet.goto(service.facts["second_display_url"] + query)
    expect(tablet.locator("#standby")).to_be_visible()
    until(lambda: service.get("presentation")["second_display_connected"])


def test_a_press_counts_at_its_own_time(service):
    service.serve(buttons={"horn": {"key": "b"}}, rules=[{"press": "horn", "mark": "hooted"}])
    assert service.refusal("presses", button="horn") == (409, "the drive is not running, but waiting")
    assert service.post("presses", button="respond", time=0.1234) == {"time": 0.1234}
    drive = service.post("start")["drive"]
    until(lambda: service.get("state")["time"] > 1.1)

    before = service.get("presentation")
    stamped = service.post("presses", button="horn", clock=before["clock"] - 1, drive=drive)
    assert service.post("presses", button="horn", clock=before["clock"] - 1, drive=drive) == stamped
    aged = service.post("presses", button="answer", value=4, ago=1)
    after = service.get("presentation")
    # On a busy machine the drive falls behind the clock, and catches up by half a second at most.
    slack = after["clock"] - before["clock"] + 0.5
    assert stamped["time"] == pytest.approx(before["time"] - 1, abs=slack)
    assert before["time"] - 1 - slack <= aged["time"] <= after["time"] - 1 + slack
    assert before["clock"] < service.get("clock")["clock"] < time.monotonic()

    for body, status, cause in [
        ({"button": "hron"}, 400, "hron"),
        ({}, 400, "needs 'button'"),
        ({"button": "horn", "time": 1, "ago": 0}, 400, "only one of"),
        ({"button": "horn", "ago": -1}, 400, "ago must be"),
        ({"button": "horn", "time": -1}, 400, "negative"),
        ({"button": "horn", "clock": time.time()}, 400, "service's clock"),
        ({"button": "horn", "stimulus": 2**32}, 400, "no stimulus"),
        ({"button": "horn", "drive": drive + 1}, 409, f"this is drive {drive}"),
    ]:
        code, words = service.refusal("presses", **body)
        assert code == status and cause in words

    service.await_events("press", 3)
    service.post("stop")
    assert [mark["name"] for mark in service.events("mark")] == ["hooted"]
    with closing(sqlite3.connect(service.study)) as study:
        rows = study.execute("SELECT button, round(time, 6), value FROM presses ORDER BY button").fetchall()
    assert rows == [("answer", aged["time"], 4), ("horn", stamped["time"], None), ("respond", 0.1234, None)]
    assert service.refusal("presses", button="horn", time=99)[0] == 409


def test_the_state_and_the_presentation_are_as_described(service, tmp_path):
    (tmp_path / "wheel.png").write_bytes(png(3, 2))
    service.serve(
        start=STANDING,
        design={"between": {"group": ["young", "old"]}, "within": {"gap": ["1.5 s", "3 s"]}, "order": "fixed"},
        courses={"road": {"trial": True, "path": [{"straight": 900}]}},
        connections={"road.END": "road.BEGIN"},
        session={"start": [{"title": "Hello", "page": "You are {group}.", "picture": "wheel.png"}]},
        rules=[{"press": "respond", "play": {"tone": "880 Hz", "for": "9 s"}, "show": {"icon": "stop", "for": "99 s"}}],
    )
    assert service.get("presentation")["page"] is None
    assert "empty" in service.refusal("start", participant=" ")[1]
    assert "middle" in service.refusal("start", set={"group": "middle"})[1]
    assert "'a b'" in service.refusal("start", attributes={"a b": 1})[1]
    state = service.post("start", participant="P07", attributes={"age": 24, "hand": "left"}, set={"group": "old"})
    assert (state["participant"], state["participant_id"]) == (7, "P07")

    page = until(lambda: service.get("presentation")["page"])
    assert (page["title"], page["text"], service.get("state")["held"]) == ("Hello", "You are old.", True)
    with service.open(f"pictures/{page['picture']}") as picture:
        assert (picture.headers["Content-Type"], picture.read()) == ("image/png", png(3, 2))
    with pytest.raises(urllib.error.HTTPError, match="404"):
        service.get("pictures/wheel.png")
    onset = {"stimulus": page["stimulus"], "device": "screen"}
    assert [service.post("onsets", **onset, latency=each)["latency"] for each in (0.02, 0.5)] == [0.02, 0.02]
    assert "'tv'" in service.refusal("onsets", stimulus=1, device="tv", latency=0)[1]

    with service.open("presentation/stream") as stream:
        pushed = (json.loads(line[6:]) for line in stream if line.startswith(b"data: "))
        first = next(pushed)
        assert first["page"] == page
        service.post("presses", button="next", stimulus=page["stimulus"])
        until(lambda: next(pushed)["page"] is None)
        service.post("presses", button="respond")
        shown = until(lambda: each if (each := next(pushed))["displays"] else None)
    assert (shown["displays"][0]["icon"], shown["sounds"][0]["tone"]) == ("stop", 880)
    state = until(lambda: each if (each := service.get("state"))["trial"] and not each["held"] else None)
    factors = {"group": "old", "gap": 1.5}
    assert state["trial"] == {"trial": 1, "count": 2, "kind": "main", "block": 1, "factors": factors}
    assert [(each["device"], each["latency"]) for each in service.events("onset")] == [("screen", 0.02)]

    components = service.get("openapi.json")["components"]
    for schema in components["schemas"].values():
        schema.setdefault("additionalProperties", False)
    for name, answer in [("State", state), ("Presentation", first), ("Presentation", shown)]:
        jsonschema.validate(answer, {"$ref": f"#/components/schemas/{name}", "components": components})

    assert service.post("stop")["trial"] is None
    assert service.get("presentation")["displays"] == []
    assert service.post("next")["participant_id"] == "P08"
    service.post("start", participant="P07", resume=True)
    first_run, second_run = service.get("runs")
    assert first_run["inputs"]["attributes"] == {"age": "24", "hand": "left"}
    assert (second_run["participant"], second_run["participant_id"], second_run["resumes"]) == (7, "P07", 1)
    assert service.notices() == []


DOUBLE_TAP = """async () => {
    const tap = (value) => [...document.querySelectorAll(".choices button")]
        .find((button) => button.textContent === value).dispatchEvent(new PointerEvent("pointerdown"));
    const isNext = () => document.querySelector(".progress")?.textContent === "2 / 2";
    const hasTurned = new Promise((resolve) => new MutationObserver(() => isNext() && resolve())
        .observe(document.getElementById("page"), {childList: true}));
    tap("2");
    tap("2");
    await hasTurned;
    tap("2");
}"""


def test_pages_and_questions_are_answered_by_touch(service, tablet, tmp_path):
    (tmp_path / "wheel.png").write_bytes(png(30, 20))
    service.serve(
        start=STANDING,
        scales={"mood": {"range": [1, 5], "low": HOSTILE, "items": {"calm": "هل أنت هادئ؟", "fit": HOSTILE}}},
        session={
            "start": [
                {"page": "For the main screen"},
                {"title": HOSTILE, "page": "Many words. " * 150, "picture": "wheel.png", "display": "second"},
                {"ask": "mood", "display": "second"},
            ]
        },
    )
    connect(tablet, service)
    tablet.locator("#enlarge").tap()
    expect(tablet.locator("html:fullscreen")).to_be_attached()
    service.post("start")
    main_page = until(lambda: service.get("presentation")["page"])
    expect(tablet.locator("#standby")).to_be_hidden()
    assert tablet.inner_text("body").strip() == ""
    service.post("presses", button="next", stimulus=main_page["stimulus"])

    expect(tablet.locator("h1")).to_have_text(HOSTILE)
    expect(tablet.locator("img")).to_have_js_property("naturalWidth", 30)
    expect(tablet.locator(".next")).to_be_in_viewport(ratio=1)
    tablet.locator(".next").tap()

    expect(tablet.locator(".question")).to_have_css("direction", "rtl")
    expect(tablet.locator(".choices button").first).to_be_enabled()
    tablet.evaluate(DOUBLE_TAP)
    expect(tablet.locator(".question")).to_have_text(HOSTILE)
    assert tablet.locator("img").count() == 0 and tablet.title() == "Roadloom"
    tablet.get_by_role("button", name="5").tap()
    answers = service.await_events("answer", 2)
    assert [(answer["item"], answer["value"]) for answer in answers] == [("calm", 2), ("fit", 5)]
    assert [press["value"] for press in service.events("press") if press["button"] == "answer"] == [2, 5]
    pages = [(page["stimulus"], "second") for page in service.events("page")]
    assert [(each["stimulus"], each["device"]) for each in service.await_events("onset", 3)] == pages[1:]

    service.post("stop")
    connect(tablet, service, "?all")
    service.post("next")
    service.post("start")
    expect(tablet.locator("#page")).to_have_text("For the main screen")
    tablet.locator(".next").tap()
    expect(tablet.locator("h1")).to_have_text(HOSTILE)


def test_a_search_and_digits_share_the_screen(service, tablet):
    message = {"text": HOSTILE, "icon": "phone", "colour": "red", "on": "second", "for": "99 s"}
    service.serve(
        variables={"blind": 0},
        tasks={
            "rings": {"type": "search", "within": "99 s", "every": "99 s"},
            "digits": {"type": "n_back", "n": 0, "answer": "digit", "every": "99 s"},
            "shutter": {"type": "occlusion", "open": "0.1 s", "shut": "99 s", "when": "blind == 1"},
        },
        rules=[
            {"when": "time > 0", "show": {"text": "Not here", "for": "99 s"}},
            {"press": "respond", "show": message},
        ],
    )
    connect(tablet, service, "?buttons=respond:Ja,missing")
    service.post("start")
    expect(tablet.locator("#search circle")).to_have_count(31)
    expect(tablet.get_by_role("button", name="missing")).to_be_disabled()
    tablet.get_by_role("button", name="Ja").tap()
    expect(tablet.locator("#displays")).to_have_text(HOSTILE)
    expect(tablet.locator("#displays [data-icon=phone]")).to_have_css("color", "rgb(255, 59, 48)")

    [digit] = [each["content"] for each in service.events("stimulus") if each["task"] == "digits"]
    tablet.get_by_role("button", name=digit).tap()
    assert [(each["task"], each["outcome"]) for each in service.await_events("response", 1)] == [("digits", "hit")]

    boxes = tablet.eval_on_selector_all("circle", "all => all.map((each) => each.getBoundingClientRect().toJSON())")
    target = max(boxes, key=lambda box: box["width"])
    service.post("edits", set={"blind": 1})
    expect(tablet.locator("#shutter")).to_be_visible()
    # The touch reaches the page late, and the answer to its press is lost, so that it is sent twice.
    held = []
    tablet.route("**/presses", lambda route: route.fallback() if held else held.append(route))
    finger = {"x": target["x"] + target["width"] / 2, "y": target["y"] + target["height"] / 2}
    touch = {"type": "touchStart", "touchPoints": [finger], "timestamp": time.time()}
    touched = time.monotonic()
    time.sleep(0.3)
    tablet.context.new_cdp_session(tablet).send("Input.dispatchTouchEvent", touch)
    until(lambda: tablet.wait_for_timeout(10) or held)
    sent = held[0].request.post_data_json
    assert sent["clock"] == pytest.approx(touched, abs=0.1)
    taken = service.post("presses", **sent)
    with tablet.expect_response("**/presses") as repeated:
        held[0].abort()
    assert repeated.value.json() == taken
    response = service.await_events("response", 2)[1]
    assert (response["task"], response["outcome"], response["value"]) == ("rings", "hit", boxes.index(target))
    expect(tablet.locator("#search circle")).to_have_count(0)
    assert [press["at"] for press in service.events("press")[2:]] == [taken["time"]]


def test_the_experimenter_is_told_of_a_missing_display_and_it_comes_back(service, tablet):
    flags = ["--token", "open-sesame", "--start"]
    service.serve(*flags, rules=[{"when": "time > 0", "show": {"text": "Here", "on": "second", "for": "600 s"}}])
    assert "none is connected" in until(service.notices)[0]
    for route in ("presentation", "presentation/stream", "pictures/0", "clock"):
        assert tablet.request.get(f"{service.facts['url']}api/v1/{route}").status == 401
    for route in ("presses", "onsets", "second_display"):
        assert tablet.request.post(f"{service.facts['url']}api/v1/{route}").status == 401
    assert tablet.request.get(service.facts["second_display_url"], headers={"Host": "other.example"}).status == 403

    tablet.goto(service.facts["second_display_url"] + "?all#token=not-the-token")
    tablet.locator("#token").fill("open-sesame")
    assert tablet.url.endswith("/second?all")
    tablet.locator("#locked button").tap()
    expect(tablet.locator("#displays")).to_have_text("Here")
    until(lambda: service.notices()[-1] == "The second display is connected.")

    tablet.goto(service.facts["second_display_url"] + "?copy")
    expect(tablet.locator("#displays")).to_have_text("Here")
    until(lambda: "dropped out" in service.notices()[-1])

    service.kill()
    expect(tablet.locator("#offline")).to_be_visible()
    expect(tablet.locator("#displays")).to_be_empty()
    service.serve(*flags)
    expect(tablet.locator("#displays")).to_have_text("Here")
    expect(tablet.locator("#offline")).to_be_hidden()
    service.post("pause")
    expect(tablet.locator("#paused")).to_be_visible()
