// The public maps of other producers, with values on which two other readers agree. They are not part of the project.
#include "base/scratch_folder.hpp"
#include "network/opendrive/read.hpp"
#include "service/bench/query_bench.hpp"
#include "tests/service/command.hpp"
#include "tests/service/table.hpp"
#include "tests/support/catch.hpp"

#include <nlohmann/json.hpp>

namespace roadloom {
namespace {

std::vector<std::filesystem::path> public_maps() {
    std::vector<std::filesystem::path> files;
    std::error_code absent;
    for (const auto& entry : std::filesystem::directory_iterator(ROADLOOM_SOURCE_DIR "/../shared/opendrive", absent))
        if (entry.path().extension() == ".xodr")
            files.push_back(entry.path());
    return files;
}

/// The greatest difference between a table's numbers and the answers to its rows.
double worst_answer(const std::string& map, const std::string& kind, const std::string& table,
                    const std::vector<std::string>& columns) {
    const std::vector<Row> expected = rows_of(table);
    const std::vector<Row> found = rows_of(command({"query", map, kind}, table).out);
    REQUIRE(found.size() == expected.size());
    double worst = 0;
    for (std::size_t i = 0; i < found.size(); ++i)
        for (const std::string& column : columns) {
            const double off = std::stod(found[i].at(column)) - std::stod(expected[i].at(column));
            worst = std::max(worst, std::abs(column == "heading" ? wrap_angle(off) : off));
        }
    return worst;
}

} // namespace

TEST_CASE("Public maps and their exports meet the reference tables") {
    if (public_maps().empty())
        SKIP_TEST("there is no folder ../shared/opendrive");
    const ScratchFolder folder;
    for (const std::filesystem::path& map : public_maps()) {
        CAPTURE(map);
        const std::string points = text_of(std::filesystem::path(map).replace_extension(".points.csv"));
        const std::string lanes = text_of(std::filesystem::path(map).replace_extension(".lanes.csv"));
        REQUIRE(command({"export", map, "--to", folder / "again.xodr"}).status == 0);
        for (const std::filesystem::path& file : {map, folder / "again.xodr"}) {
            CHECK(worst_answer(file, "point", points, {"x", "y", "z", "heading"}) < 0.001);
            CHECK(worst_answer(file, "lane", lanes, {"t_centre", "width"}) < 0.001);
        }
    }
}

TEST_CASE("100,000 lane points of every public map are found again") {
    if (public_maps().empty())
        SKIP_TEST("there is no folder ../shared/opendrive");
    for (const std::filesystem::path& map : public_maps()) {
        CAPTURE(map);
        CHECK(worst_round_trip(*load_map(map).map) < 0.001);
    }
}

TEST_CASE("Every public map is driven for ten minutes or to a dead end") {
    if (public_maps().empty())
        SKIP_TEST("there is no folder ../shared/opendrive");
    for (const std::filesystem::path& map : public_maps()) {
        CAPTURE(map);
        const auto result =
            nlohmann::json::parse(command({"drive", map, "--headless", "--duration", "600", "--json"}).out);
        CHECK((result["ended"] == "dead_end" || (result["ended"] == "duration" && result["distance"] > 2000)));
    }
}

} // namespace roadloom
