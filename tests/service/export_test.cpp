#include "base/scratch_folder.hpp"
#include "network/opendrive/read.hpp"
#include "scenario/load.hpp"
#include "tests/service/command.hpp"
#include "tests/service/table.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/scenes.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

namespace roadloom {
namespace {

const std::string ramps = R"(
start: before
defaults: {cross_section: RQ26}
courses: {before: {path: [{left: 10 deg, radius: 900, transition: 100}], bank: auto}, after: {path: [{straight: 300}]}}
areas: {exit: {template: off_ramp}, entry: {template: on_ramp}}
connections: {before.END: exit.BOTTOM_1, exit.TOP_1: entry.BOTTOM_1, entry.TOP_1: after.BEGIN}
)";

const std::string with_map = "maps: {village: {file: '" ROADLOOM_SOURCE_DIR R"(/data/maps/village.xodr'}}
start: road
courses: {road: {cross_section: street, path: [{through: [[150, 20], [300, 0]]}], elevation: [[0, 0], [250, 5]]}}
connections: {road.END: village.2_END}
)";

std::vector<std::string> varied_scenarios() {
    return {scenes::hairpin,
            scenes::bridge,
            scenes::junction("crossroads, control: signals"),
            scenes::junction("roundabout"),
            "drive_on: left" + scenes::junction("t_junction"),
            ramps,
            with_map};
}

std::filesystem::path exported(const ScratchFolder& folder, const std::string& scenario, const char* name) {
    const CommandResult outcome =
        command({"export", folder.write("scene.yaml", "roadloom: 1\n" + scenario), "--to", folder / name});
    INFO(outcome.err);
    REQUIRE(outcome.status == 0);
    return folder / name;
}

/// Returns all that it printed, or nothing where it failed.
std::optional<std::string> run_tool(const ScratchFolder& folder, const std::string& line) {
    const std::string log = folder / "tool.log";
    const int status = std::system(fmt::format("({}) >'{}' 2>&1", line, log).c_str()); // NOLINT(cert-env33-c)
    UNSCOPED_INFO(text_of(log));
    return status == 0 ? std::optional(text_of(log)) : std::nullopt;
}

} // namespace

TEST_CASE("An exported layout imports again within 1 mm, with its lanes linked") {
    const ScratchFolder folder;
    for (const std::string& scenario : varied_scenarios()) {
        CAPTURE(scenario);
        const LoadedMap again = load_map(exported(folder, scenario, "out.xodr"));
        const Map& map = *again.map;
        CHECK(again.warnings.empty());
        double worst = 0;
        for (const Vec3 point : scenes::lane_points(scenes::first_frame(scenario, 2000).world, 3)) {
            const LanePlace place = map.locator.locate(map.roads, point.plan(), point.z).value();
            worst = std::max(worst, norm(map.roads[place.road].point(place.s, place.t) - point));
        }
        CHECK(worst < 0.001);
        for (const Road& road : map.roads)
            CHECK(road.length() > 0);
        for (const Carriageway& way : map.carriageways)
            CHECK((way.port || !way.next.empty()));
    }
}

TEST_CASE("SUMO reads the exports") {
    const ScratchFolder folder;
    if (!run_tool(folder, "command -v netconvert"))
        SKIP_TEST("netconvert is not installed");
    for (const std::string& scenario : varied_scenarios()) {
        CAPTURE(scenario);
        CHECK(run_tool(folder, fmt::format("netconvert --xml-validation never --opendrive-files '{}' -o '{}'",
                                           exported(folder, scenario, "out.xodr").string(),
                                           (folder / "out.net.xml").string())));
        CHECK_THAT(text_of(folder / "out.net.xml"), contains("<lane "));
    }
}

TEST_CASE("SUMO's own OpenDRIVE is driven") {
    const ScratchFolder folder;
    if (!run_tool(folder, "command -v netgenerate"))
        SKIP_TEST("netgenerate is not installed");
    REQUIRE(run_tool(folder, fmt::format("cd '{}' && netgenerate --grid --grid.number 3 -L 2 --tls.guess true "
                                         "-o grid.net.xml --opendrive-output grid.xodr",
                                         (folder / "").string())));
    const auto result = nlohmann::json::parse(
        command({"drive", folder / "grid.xodr", "--headless", "--distance", "2km", "--json"}).out);
    CHECK(result["ended"] == "distance");
    REQUIRE(command({"export", folder / "grid.xodr", "--to", folder / "again.xodr"}).status == 0);
    CHECK_THAT(text_of(folder / "again.xodr"), contains(R"(revMinor="6")")); // its curves' lengths are not true
}

TEST_CASE("ASAM's checker finds no error in the exports") {
    const ScratchFolder folder;
    if (!run_tool(folder, "command -v qc_opendrive"))
        SKIP_TEST("qc_opendrive is not installed");
    const std::string settings = folder.write(
        "qc.xml", fmt::format(R"(<Config><Param name="InputFile" value="{}"/><CheckerBundle application="xodrBundle">)"
                              R"(<Param name="resultFile" value="{}"/></CheckerBundle></Config>)",
                              (folder / "out.xodr").string(), (folder / "out.xqar").string()));
    for (const std::string& scenario : varied_scenarios()) {
        CAPTURE(scenario);
        exported(folder, scenario, "out.xodr");
        REQUIRE(run_tool(folder, fmt::format("qc_opendrive -c '{}'", settings)));
        CHECK_THAT(text_of(folder / "out.xqar"),
                   contains(R"(status="completed")") && !contains(R"(level="1")") && !contains(R"(status="error")"));
    }
}

TEST_CASE("Assimp opens the glTF export, with roads, terrain and plants") {
    const ScratchFolder folder;
    if (!run_tool(folder, "command -v assimp"))
        SKIP_TEST("assimp is not installed");
    const auto file = exported(folder, "visibility: 400" + scenes::junction("crossroads"), "out.glb");
    CHECK_THAT(run_tool(folder, fmt::format("assimp info '{}'", file.string())).value(),
               contains("roads") && contains("terrain") && contains("plants"));
}

TEST_CASE("A route that overlaps itself is exported with a warning, and marked in the plan") {
    const ScratchFolder folder;
    const std::string scenario = folder.write("coil.yaml", R"(roadloom: 1
visibility: 300
start: {node: out, speed: 100 km/h}
courses:
  out: {path: [{straight: 3000}]}
  back: {path: [{left: 270 deg, radius: 1500}, {straight: 2500}]}
connections: {out.END: back.BEGIN}
)");
    const CommandResult whole =
        command({"export", scenario, "--distance", "12.5km", "--to", folder / "plan.svg", "--json"});
    CHECK_THAT(whole.err, contains("the route overlaps itself"));
    const auto overlap = nlohmann::json::parse(whole.out).at("overlaps").at(0);
    CHECK_THAT(overlap["x"].get<double>(), near(1500, 15));
    CHECK_THAT(overlap["y"].get<double>(), near(0, 15));
    CHECK_THAT(text_of(folder / "plan.svg"), contains("<svg") && contains("overlap"));
    CHECK(command({"export", scenario, "--distance", "500", "--to", folder / "plan.svg"}).err.empty());
}

TEST_CASE("An export follows the turns that are given") {
    const ScratchFolder folder;
    const CommandResult outcome =
        command({"export", folder.write("scene.yaml", "roadloom: 1" + scenes::junction("crossroads")), "--turns",
                 "left", "--to", folder / "out.xodr", "--json"});
    CHECK(nlohmann::json::parse(outcome.out)["route"] == nlohmann::json{"approach", "junction", "onward"});
    CHECK(load_map(folder / "out.xodr").map->junctions.size() == 1);
    const std::string village = ROADLOOM_SOURCE_DIR "/data/maps/village.xodr";
    const CommandResult on_map = command({"export", village, "--turns", "left", "--to", folder / "out.svg", "--json"});
    CHECK(nlohmann::json::parse(on_map.out)["distance"] < 700);
}

TEST_CASE("An export overwrites no input, and names the formats that it knows") {
    const ScratchFolder folder;
    const std::string village = text_of(ROADLOOM_SOURCE_DIR "/data/maps/village.xodr");
    const std::string map = folder.write("map.xodr", village);
    CHECK(command({"export", map, "--to", map}).status != 0);
    CHECK(text_of(map) == village);
    CHECK_THAT(command({"export", map, "--to", folder / "map.obj"}).err, contains(".xodr") && contains(".glb"));
}

TEST_CASE("check lists a map's ports") {
    CHECK_THAT(command({"check", ROADLOOM_SOURCE_DIR "/data/maps/village.xodr"}).out,
               contains("village.1_BEGIN at (-212, 0): 1 lane in, 1 out"));
}

} // namespace roadloom
