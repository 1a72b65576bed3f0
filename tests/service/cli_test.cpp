#include "base/scratch_folder.hpp"
#include "records/formats/json.hpp"
#include "tests/service/command.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/fork.hpp"

using namespace roadloom;

namespace {

const std::string scenarios = ROADLOOM_SOURCE_DIR "/data/scenarios/";
const std::string demo = scenarios + "demo.yaml";

const std::string bend = R"(roadloom: 1
visibility: 300
start: {node: road, speed: 50 km/h}
courses:
  road:
    path: [{straight: 100}, {left: 90 deg, radius: 100}]
    landscape: {type: bare, altitude: 0}
)";

std::vector<Json> json_lines(const std::filesystem::path& file) {
    std::vector<Json> lines;
    std::ifstream text(file);
    for (std::string line; std::getline(text, line);)
        lines.push_back(Json::parse(line));
    return lines;
}

} // namespace

TEST_CASE("In the demo the junction comes again until the driver turns left") {
    const ScratchFolder folder;
    const Json result =
        result_of({"drive", demo, "--headless", "--turns", "right,straight,left", "--events", folder / "events"});
    CHECK(result["route"] ==
          Json{"valley", "crossing", "woods", "valley", "crossing", "woods", "valley", "crossing", "village"});
    CHECK(result["ended"] == "stop");
    CHECK(result["variables"]["missed"] == 2);
    CHECK(result["conflicts"] == 0);
    const std::vector<Json> events = json_lines(folder / "events");
    CHECK(to_text(events.front()) == R"({"time":0,"event":"enter","node":"valley","piece":1})");
    CHECK(events.back()["text"] == "Welcome to Lindau.");
}

TEST_CASE("Every scenario that ships checks clean", "[long]") {
    for (const auto& file : std::filesystem::directory_iterator(scenarios)) {
        INFO(file.path());
        CHECK(result_of({"check", file.path()})["warnings"] == Json::array());
    }
}

TEST_CASE("Outputs and threads do not change a drive, and the seed does", "[threads]") {
    const ScratchFolder folder;
    const auto hash = [&](std::vector<std::string> more) {
        more.insert(more.begin(), {"drive", demo, "--headless", "--duration", "4", "--visibility", "300"});
        return result_of(more)["hash"];
    };
    CHECK(hash({}) == hash({"--threads", "3", "--snapshots", folder / "a", "--events", folder / "b"}));
    CHECK(hash({}) != hash({"--seed", "2"}));
}

TEST_CASE("Snapshots start at time 0 and hold the layers asked for") {
    const ScratchFolder folder;
    const Json result = result_of({"drive", folder.write("bend.yaml", bend), "--headless", "--duration", "1", "--every",
                                   "0.5", "--layers", "roads,ground", "--snapshots", folder / "view"});
    CHECK(result["steps"] == 60);
    const std::vector<Json> lines = json_lines(folder / "view");
    REQUIRE(lines.size() == 3);
    CHECK(lines[0]["time"] == 0);
    CHECK(lines[0]["roads"][0]["centre"][3] == Json{30, 30, 0, 0});
    CHECK(lines[0]["roads"][0]["ports"][1]["to"].is_null());
    CHECK(lines[0]["ground"].size() == 26); // multiples of 100 m within 300 m of (0, -1.75)
    CHECK_FALSE(lines[0].contains("objects"));
}

TEST_CASE("Snapshots of a drive and of its replay hold the same people, and the animals and birds in view") {
    const ScratchFolder folder;
    result_of({"drive", folder.write("crowded.yaml", crowded_scenario), "--headless", "--duration", "2", "--layers",
               "pedestrians,animals,birds", "--snapshots", folder / "view", "--record", folder / "study.db"});
    result_of(
        {"replay", folder / "study.db", "--headless", "--layers", "pedestrians", "--snapshots", folder / "again"});
    const Json view = json_lines(folder / "view").at(2);
    const Json again = json_lines(folder / "again").at(2);
    REQUIRE((view["pedestrians"].size() > 10 && view["pedestrians"].size() == again["pedestrians"].size()));
    for (std::size_t index = 0; const Json& row : view["pedestrians"]) {
        const Json& twin = again["pedestrians"][index++];
        REQUIRE((row.size() == 4 && twin[0] == row[0]));
        CHECK(distance({row[1], row[2]}, {twin[1], twin[2]}) < 0.02);
    }
    const std::set<std::string> on_the_ground{"deer", "cow", "sheep"};
    REQUIRE(view["birds"].size() > 10);
    for (const std::string layer : {"animals", "birds"})
        for (const Json& row : view[layer])
            REQUIRE((row.size() == 5 && on_the_ground.contains(row[1]) == (layer == "animals") && row[1] != "person" &&
                     distance({row[2], row[3]}, {view["driver"]["x"], view["driver"]["y"]}) < 300.01));
}

TEST_CASE("An output never overwrites the scenario") {
    const ScratchFolder folder;
    const std::string file = folder.write("bend.yaml", bend);
    CHECK(command({"drive", file, "--headless", "--events", file}).status != 0);
    CHECK(std::filesystem::file_size(file) == bend.size());
}

TEST_CASE("query answers each kind, row by row") {
    const ScratchFolder folder;
    const std::string file = folder.write("bend.yaml", bend);
    CHECK(command({"query", file, "point"}, "note,road,s,t\nx,road,178.5398163,0\nx,road,999,0\n").out ==
          "x,y,z,heading,curvature\n170.710678,29.289322,0.000000,0.785398,0.010000\n,,,,\n");
    CHECK(command({"query", file, "lane"}, "road,s,lane\nroad,5,-1\nroad,5,9\n").out ==
          "type,t_centre,width,speed_limit\ndriving,-1.750000,3.500000,27.777778\n,,,\n");
    CHECK(command({"query", file, "locate"}, "x,y,z\n50,2,1\n").out ==
          "road,s,t,h,lane,piece\nroad,50.000000,2.000000,1.000000,1,1\n");
    CHECK(command({"query", file, "ground"}, "\xef\xbb\xbfx,y\r\n50,-20\r\n").out ==
          "z,nx,ny,nz,surface\n0.000000,0.000000,0.000000,1.000000,grass\n");
}

TEST_CASE("A bad row is named, and the other rows stay in step") {
    const ScratchFolder folder;
    const CommandResult outcome = command({"query", folder.write("bend.yaml", bend), "ground"}, "x,y\nfive,1\n5,1\n");
    CHECK(outcome.status == 1);
    CHECK_THAT(outcome.err, contains("<stdin>:2:"));
    CHECK(outcome.out == "z,nx,ny,nz,surface\n,,,,\n0.000000,0.000000,0.000000,1.000000,asphalt\n");
}

TEST_CASE("A separator between thousands is not taken for a decimal sign") {
    const ScratchFolder folder;
    const std::vector<std::string> words{"query", folder.write("bend.yaml", bend), "locate"};
    CHECK_THAT(command(words, "x;y\n1.200;1,5\n").err, contains("<stdin>:2:1: error: x: '1.200' is unclear"));
    CHECK_THAT(command(words, "x\ty\n1,200\t0\n3\t1.5\n").err, contains("other numbers have a decimal point"));
    for (const char* rows : {"x;y\n1,200;1,5\n", "x;y\n1.200;1.5\n", "x,y\n1.200,1.5\n"})
        CHECK_THAT(command(words, rows).out, contains("road,1.200000,1.500000"));
}

TEST_CASE("Bad input ends with status 1, its place and the right spelling") {
    const ScratchFolder folder;
    const CommandResult outcome =
        command({GENERATE("check", "drive"), folder.write("typo.yaml", bend + "    speed_limt: 50 km/h\n")});
    CHECK(outcome.status == 1);
    CHECK_THAT(outcome.err, contains("typo.yaml:8:5: error") && contains("did you mean 'speed_limit'"));
}

TEST_CASE("Wrong usage ends with status 2") {
    const auto [arguments, message] = GENERATE(table<std::vector<std::string>, std::string>({
        {{"driv"}, "did you mean 'drive'"},
        {{"drive", demo, "--headles"}, "did you mean '--headless'"},
        {{"drive", demo, "--rate", "0"}, "--rate"},
        {{"query", demo, "grund"}, "did you mean 'ground'"},
    }));
    const CommandResult outcome = command(arguments);
    CHECK(outcome.status == 2);
    CHECK_THAT(outcome.err, contains(message));
}

TEST_CASE("Every command has help with an example") {
    const std::string name = GENERATE("drive", "check", "query", "calibrate", "bench");
    CHECK_THAT(command({name, "--help"}).out, contains("Example:") && contains("roadloom " + name));
}

TEST_CASE("check says how far ahead each choice is made") {
    const Json choices = result_of({"check", scenarios + "conditions.yaml"})["choices"];
    REQUIRE(choices.size() == 4);
    CHECK(choices[0]["port"] == "rest.END");
    CHECK_THAT(choices[0]["ahead"][0].get<double>(), near(800 + 300, 30)); // the view and the reach
}

TEST_CASE("bench drives as far as it is told, and each subdivision saves vertices", "[long]") {
    const Json result = result_of({"bench", "mesh"});
    CHECK_THAT(result_of({"bench", "step", "--distance", "2km"})["distance"].get<double>(), near(2000, 1));
    for (const Json& row : result["vertices"])
        CHECK((row["uniform"] > row["adaptive"] && row["adaptive"] > row["thinned"] && row["thinned"] > 0));
}
