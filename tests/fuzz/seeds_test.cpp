// The fuzz targets on sound inputs, and on those cut short.
#include "base/text_file.hpp"
#include "tests/fuzz/targets.hpp"
#include "tests/support/catch.hpp"

namespace roadloom::fuzz {
namespace {

std::string source_file(const std::string& name) {
    return read_bytes(ROADLOOM_SOURCE_DIR "/" + name);
}

} // namespace

TEST_CASE("The readers' fuzz targets take sound input, and refuse broken input") {
    for (const char* name : {"data/scenarios/demo.yaml", "data/scenarios/village-again.yaml"}) {
        CHECK(scenario(source_file(name)));
        CHECK_FALSE(scenario(source_file(name) + "\nx: ["));
    }
    CHECK(expression("not x > 2 km and min(größe, visits.a) ^ -2 != 0"));
    CHECK_FALSE(expression("min(x,"));
    const std::string map = source_file("tests/fuzz/all_parts.xodr");
    CHECK(opendrive(map));
    CHECK_FALSE(opendrive(map.substr(0, map.size() / 2)));
    for (const char* name : {"tests/fuzz/all_parts.xosc", "tests/fuzz/stochastic.xosc"}) {
        CHECK(openscenario(source_file(name)));
        CHECK_FALSE(openscenario(source_file(name).substr(0, 500)));
    }
}

TEST_CASE("The packets' fuzz target takes each of its seeds, and none that is cut short") {
    for (const std::string& seed : packet_seeds()) {
        CAPTURE(seed.substr(0, 60));
        CHECK(packets(seed));
        CHECK_FALSE(packets(seed.substr(0, 20)));
    }
}

} // namespace roadloom::fuzz
