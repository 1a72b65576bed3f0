#include "base/scratch_folder.hpp"
#include "base/text.hpp"
#include "base/text_file.hpp"
#include "tests/experiment/trip.hpp"
#include "tests/promises/watcher.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/opendrive_text.hpp"

namespace roadloom {
namespace {

const std::string village_file = ROADLOOM_SOURCE_DIR "/data/maps/village.xodr";
const std::string with_village = "maps: {village: {file: '" + village_file + "'}}\n";

const std::string village_again = R"(
visibility: 500
start: {node: country, speed: 50 km/h}
courses: {country: {cross_section: street, path: [{straight: 900}], elevation: [[0, 0], [900, 9]]}}
connections: {country.END: village.1_BEGIN, village.2_END: country.BEGIN}
)";

std::string refusal_of(const std::string& scenario) {
    try {
        parse_network("roadloom: 1\n" + scenario);
    } catch (const InputError& error) {
        return error.diagnostics().at(0).message;
    }
    return "it loads";
}

} // namespace

TEST_CASE("A course leads into a map, and into the same map again") {
    // A kerb is a step in the ground, which the watcher would report.
    const ScratchFolder folder;
    const auto level = folder.write("level.xodr", replaced(read_bytes(village_file, 1), "0.12", "0"));
    Trip trip(fmt::format("maps: {{village: {{file: '{}'}}}}{}", level.string(), village_again),
              {.turns = {"straight", "left", "straight", "right"}});
    promises::Watcher watcher(trip.frame(), false);
    std::size_t most_laid = 0;
    trip.until([&] {
        watcher.look(trip.frame());
        most_laid = std::max(most_laid, trip.frame().world.pieces->size());
        return trip.run.route().size() >= 4;
    });
    CHECK(trip.route() == "country village country village");
    CHECK(watcher.violations() == std::vector<std::string>{});
    CHECK(trip.all<Conflict>().empty());
    CHECK(trip.measure(Measure::lane_departures) == 0);
    CHECK(most_laid < 40); // 10 km are looked ahead, and no more
}

TEST_CASE("A drive may start on a map's road") {
    const Trip trip(with_village + "start: {node: village, road: 2, s: 50, lane: 1}");
    CHECK_THAT(trip.driver().position.x, near(62, 1e-6));
    CHECK_THAT(trip.driver().position.y, near(1.625, 1e-6));
    CHECK_THAT(std::abs(trip.driver().heading), near(pi, 1e-6));
}

TEST_CASE("A start on a banked, sloping port does not enter the map behind it") {
    const ScratchFolder folder;
    const auto slope = folder.write(
        "slope.xodr",
        xodr::file(xodr::RoadText{
            .more = R"(<elevationProfile><elevation s="0" a="0" b="0.08" c="0" d="0"/></elevationProfile>)"
                    R"(<lateralProfile><superelevation s="0" a="0.06" b="0" c="0" d="0"/></lateralProfile>)"}));
    for (const char* port : {"1_BEGIN", "1_END"}) {
        Trip trip(fmt::format(R"(
start: road
cross_sections: {{plain: {{both: [{{type: driving, width: 3}}]}}}}
courses: {{road: {{cross_section: plain, path: [{{straight: 400}}]}}}}
maps: {{slope: {{file: '{}'}}}}
connections: {{road.BEGIN: slope.{}}})",
                              slope.string(), port),
                  {.duration = 3});
        CHECK(trip.to_end().route() == "road");
    }
}

TEST_CASE("The cross section that a misfit names does fit") {
    const auto with_section = [](const std::string& section) {
        return with_village + "start: road\nconnections: {road.END: village.1_BEGIN}\n" +
               "courses: {road: {path: [{straight: 500}], cross_section: " + section + "}}";
    };
    const std::string message = refusal_of(with_section("RQ20"));
    REQUIRE_THAT(message, contains("this cross section would fit 'road': {"));
    CHECK(refusal_of(with_section("own") + "\ncross_sections: {own: " + message.substr(message.find('{')) + "}") ==
          "it loads");
}

TEST_CASE("A port that a map lacks is answered with those that it has") {
    CHECK_THAT(refusal_of(with_village + "start: village\nconnections: {village.2_END: village.3_BEGIN}"),
               contains("its loose ends are 1_BEGIN, 2_END"));
}

} // namespace roadloom
