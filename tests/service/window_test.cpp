// The program itself, with the other programs that it needs: a display and ffmpeg.
#include "base/scratch_folder.hpp"
#include "base/text_file.hpp"
#include "records/formats/json.hpp"
#include "service/cli/player.hpp"
#include "tests/service/command.hpp"
#include "tests/service/needs_viewer.hpp"
#include "tests/support/catch.hpp"

using namespace roadloom;

namespace {

const std::string meadow = R"(roadloom: 1
visibility: 150
name: Meadow
start: {node: road, s: 50}
courses: {road: {path: [{straight: 900}], landscape: {type: bare, altitude: 0}}}
rules:
  - {when: time > 0.2, mark: shown}
  - {when: speed > 5 m/s, mark: moving}
  - {when: lane_offset > 0.5, mark: steered}
  - {when: speed == 0 and odometer > 1, mark: stopped}
)";

/// Presses keys, each until the drive's events show their effect.
const std::string typist = R"sh(
"$1" drive meadow.yaml --size 320x180 --events events --json >result &
await() { timeout 100 sh -c "until grep -qs $1 events; do sleep 0.05; done"; }
await shown
xdotool mousemove --window "$(xdotool search --sync --name Roadloom | tail -1)" 50 50
xdotool key h f g c c c keydown Up
await moving
xdotool keydown Left
await steered
xdotool keyup Left keyup Up keydown Down
await stopped
xdotool keyup Down key Escape
wait $!
)sh";

int shell(const ScratchFolder& folder, const std::string& line) {
    // Mesa's driver and D-Bus are unloaded with memory that they never free.
    const std::string before = "export ASAN_OPTIONS=$ASAN_OPTIONS:detect_leaks=0 && cd '";
    return std::system((before + (folder / "").string() + "' && " + line).c_str());
}

} // namespace

TEST_CASE("The window is driven by key presses") {
    SKIP_WITHOUT_VIEWER();
    const ScratchFolder folder;
    folder.write("meadow.yaml", meadow);
    folder.write("typist.sh", typist);
    REQUIRE(shell(folder,
                  "env -u WAYLAND_DISPLAY timeout 300 xvfb-run -a -s '-noreset -screen 0 640x480x24' sh -e typist.sh "
                  "'" ROADLOOM_PROGRAM "'") == 0);
    CHECK(Json::parse(read_bytes(folder / "result"))["ended"] == "interrupted");
    CHECK_THAT(read_bytes(folder / "events"), contains("moving") && contains("steered") && contains("stopped"));
    CHECK(command({"replay", folder / "study.db", "--verify"}).status == 0);
}

TEST_CASE("A replay's keys pause, seek and step") {
    Player player({10, 100}, 50);
    player.advance({.speed_up = 1}, 0.25);
    player.advance({.toggles_pause = true}, 0.25);
    player.advance({.skip = 60}, 0.25);
    CHECK(player.time() == 70.75);
    player.advance({.toggles_pause = true}, 0.25);
    player.advance({.steps = -1}, 0.125);
    CHECK(player.caption() == "1:10.98 of 1:40, speed 2, paused   H: keys");
    player.advance({.skip = 1e12}, 0.25);
    CHECK(player.time() == 100);
    player.advance({.toggles_pause = true}, 0.25);
    player.advance({}, 0.25);
    CHECK(player.time() == 10.5);
}

TEST_CASE("A replay in the window goes where its keys say") {
    SKIP_WITHOUT_VIEWER();
    const ScratchFolder folder;
    command({"drive", folder.write("meadow.yaml", meadow), "--headless", "--duration", "30", "--record",
             folder / "study.db"});
    folder.write("seeker.sh", R"sh(
"$1" replay study.db --size 320x180 >result &
window=$(xdotool search --sync --onlyvisible --name 'Roadloom.*run 1' | tail -1)
xdotool mousemove --window "$window" 50 50 sleep 1 key End sleep 2 key Left Left sleep 2 key Escape
wait $!
)sh");
    REQUIRE(shell(folder,
                  "env -u WAYLAND_DISPLAY timeout 300 xvfb-run -a -s '-noreset -screen 0 640x480x24' sh -e seeker.sh "
                  "'" ROADLOOM_PROGRAM "'") == 0);
    CHECK_THAT(read_bytes(folder / "result"), contains("from 0:00 to 0:20"));
}

TEST_CASE("In the window, a click and a key change a vehicle's personality") {
    SKIP_WITHOUT_VIEWER();
    const ScratchFolder folder;
    folder.write("queue.yaml", R"(roadloom: 1
visibility: 150
start: {node: road, s: 1000}
traffic: {density: 80, trucks: 0}
courses: {road: {path: [{straight: 3000}], speed_limit: 10 km/h, landscape: {type: bare, altitude: 0}}}
rules: [{when: time > 0.2, mark: shown}])");
    folder.write("clicker.sh", R"sh(
"$1" drive queue.yaml --size 320x180 --events events >result &
timeout 100 sh -c "until grep -qs shown events; do sleep 0.05; done"
xdotool mousemove --window "$(xdotool search --sync --name Roadloom | tail -1)" 161 91
timeout 100 sh -c "until grep -qs personality events; do xdotool click 1 sleep 0.3 key minus; done"
xdotool key v sleep 0.3 key Escape
wait $!
)sh");
    REQUIRE(shell(folder,
                  "env -u WAYLAND_DISPLAY timeout 300 xvfb-run -a -s '-noreset -screen 0 640x480x24' sh -e clicker.sh "
                  "'" ROADLOOM_PROGRAM "'") == 0);
    CHECK_THAT(read_bytes(folder / "events"), contains(R"("event":"personality")"));
}

TEST_CASE("A video has 30 frames a second at any step rate, and does not change the drive") {
    SKIP_WITHOUT_VIEWER();
    const ScratchFolder folder;
    std::vector<std::string> words{
        "drive", folder.write("meadow.yaml", meadow), "--headless", "--duration", "1", "--rate", "50"};
    const std::string without = command(words).out;
    words.insert(words.end(), {"--size", "161x91", "--quality", "low", "--video", folder / "a film.mp4"});
    CHECK(command(words).out == without);
    REQUIRE(shell(folder,
                  "ffprobe -v error -show_entries stream=width,height,nb_frames -of csv=p=0 'a film.mp4' >probe") == 0);
    CHECK(read_bytes(folder / "probe") == "162,92,31\n");
}

TEST_CASE("Without ffmpeg, a display or a driver for OpenGL, the message names the cause") {
    SKIP_WITHOUT_VIEWER();
    const auto [line, message] = GENERATE(table<std::string, std::string>({
        {"PATH=/absent $P --headless --video a.mp4", "needs ffmpeg"},
        {"env -u DISPLAY -u WAYLAND_DISPLAY $P", "no display"},
        {"__EGL_VENDOR_LIBRARY_FILENAMES=/absent $P --headless --screenshot a.png", "no EGL driver"},
    }));
    const ScratchFolder folder;
    folder.write("meadow.yaml", meadow);
    folder.write("p", "exec '" ROADLOOM_PROGRAM "' drive meadow.yaml --duration 0.1 \"$@\"");
    CHECK(shell(folder, "P='/bin/sh p'; " + line + " >out 2>err; test $? = 1") == 0);
    CHECK_THAT(read_bytes(folder / "err"), contains(message));
}

TEST_CASE("bench view reports its figures under the quality's name") {
    SKIP_WITHOUT_VIEWER();
    const ScratchFolder folder;
    const Json low = Json::parse(command({"bench", "view", "--json", "--quality", "low", "--distance", "1",
                                          "--scenario", folder.write("meadow.yaml", meadow)})
                                     .out)["low"];
    CHECK((low["fps"] > 0 && low["cpu_ms_p99"] > 0 && low["triangles"] > 200 && low["draw_calls"] > 5));
    CHECK(low["frames"] == low["frames_drawn"]);
}
