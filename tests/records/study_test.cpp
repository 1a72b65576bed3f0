#include "base/scratch_folder.hpp"
#include "base/text_file.hpp"
#include "records/exports/scenario_copy.hpp"
#include "records/store/runs.hpp"
#include "records/store/study.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/fork.hpp"
#include "tests/support/opendrive_text.hpp"

using namespace roadloom;

namespace {

RevisionId store(Database& study, const Network& network) {
    Transaction transaction(study);
    const RevisionId revision = store_revision(study, network);
    transaction.commit();
    return revision;
}

std::string with_map(const std::string& path) {
    return "roadloom: 1\nstart: {node: town}\n# the town\nmaps: {town: {file: " + path + "}}\n";
}

} // namespace

TEST_CASE("A stored scenario is a graph that SQL can query, and comes back whole") {
    const ScratchFolder folder;
    Database study = open_study_to_write(folder / "a 100% odd?name#.db");
    const std::string text = "\xEF\xBB\xBF" + fork_scenario + "# '); DROP TABLE runs; --\r\n";
    CHECK(store(study, *parse_network(text).network) == 1);

    CHECK(study.value<std::string>("PRAGMA journal_mode") == "wal");
    CHECK(study.value<double>("SELECT length FROM nodes WHERE name = 'lead' AND kind = 'course'") == 700);
    CHECK(study.value<int>("SELECT count(*) FROM ports") == 6);
    CHECK(
        study.value<std::string>("SELECT group_concat(to_node || ' ' || coalesce(condition, 'else')) FROM connections "
                                 "WHERE node = 'lead' AND port = 'END'") == "winding level > 1,calm else");
    CHECK_THAT(*study.value<std::string>("SELECT source FROM revisions"), contains("DROP TABLE runs; --\n"));
    CHECK(*load_scenario_or_study(folder / "a 100% odd?name#.db").network->source.bytes == text);
}

TEST_CASE("Only a change makes a revision, and a file is stored once") {
    const ScratchFolder folder;
    Database study = open_study_to_write(folder / "study.db");
    folder.write("town.xodr", xodr::file(xodr::RoadText{}));
    const auto file = folder.write("a.yaml", with_map("town.xodr"));
    CHECK(store(study, *load_network(file).network) == 1);
    const int files = *study.value<int>("SELECT count(*) FROM files");
    CHECK(store(study, *load_network(file).network) == 1);
    folder.write("town.xodr", xodr::file(xodr::RoadText{.length = 150}));
    CHECK(store(study, *load_network(file).network) == 2);
    CHECK(study.value<int>("SELECT count(*) FROM files") == files + 1);

    std::filesystem::remove(folder / "town.xodr");
    CHECK(Revisions(study).network(1)->nodes[0].map()->roads[0].length() == 100);
    CHECK(load_scenario_or_study(folder / "study.db").network->nodes[0].map()->roads[0].length() == 150);
}

TEST_CASE("An older study is read as it is, and migrated when it is written") {
    const ScratchFolder folder;
    const auto file = folder / "study.db";
    {
        Database study = open_study_to_write(file);
        store(study, *parse_network(fork_scenario).network);
    }
    std::vector<std::string_view> steps(schema_steps().begin(), schema_steps().end());
    steps.emplace_back("ALTER TABLE nodes ADD COLUMN colour TEXT DEFAULT 'grey'");
    const std::string before = read_bytes(file);
    CHECK(open_study_to_read(file, steps).value<std::string>("SELECT colour FROM nodes") == "grey");
    CHECK(read_bytes(file) == before);

    std::vector<std::string_view> failing = steps;
    failing.emplace_back("DROP TABLE nothing_of_the_kind");
    CHECK_THROWS_AS(open_study_to_write(file, failing), StoreError);
    CHECK(open_study_to_read(file).value<int>("SELECT count(*) FROM nodes") == 3);

    CHECK(open_study_to_write(file, steps).value<int>("SELECT count(colour) FROM nodes") == 3);
    CHECK_THROWS_WITH(open_study_to_read(file), contains("a later Roadloom"));
    CHECK_THROWS_WITH(open_study_to_write(file), contains("a later Roadloom"));
}

TEST_CASE("A file that is no study is refused, and left alone") {
    const ScratchFolder folder;
    Database(folder / "other.db", Database::Mode::create).execute("CREATE TABLE customers (name)");
    folder.write("notes.db", fork_scenario);
    folder.write("letter.db", "x");
    for (const char* name : {"other.db", "notes.db", "letter.db"}) {
        const std::string before = read_bytes(folder / name);
        CHECK_THROWS_WITH(open_study_to_write(folder / name), contains(name) && contains("study"));
        CHECK_THROWS_WITH(open_study_to_read(folder / name), contains(name) && contains("study"));
        CHECK(read_bytes(folder / name) == before);
    }
    CHECK_THROWS_WITH(open_study_to_read(folder / "absent.db"), contains("no such file"));
    CHECK_FALSE(std::filesystem::exists(folder / "absent.db"));
}

TEST_CASE("A copy of a scenario takes its files along, and none leaves the new folder") {
    const ScratchFolder folder;
    const std::string map = xodr::file(xodr::RoadText{});
    folder.write("old/maps/town.xodr", map);
    const auto copy_of = [&](const std::string& file, const std::string& path) {
        return scenario_copy(load_network(folder.write(file, with_map(path))).network->source, folder / "new/b.yaml");
    };
    const FileSet beside = copy_of("old/a.yaml", "maps/town.xodr");
    CHECK(*beside.at(folder / "new/b.yaml") == with_map("maps/town.xodr"));
    CHECK(*beside.at(folder / "new/maps/town.xodr") == map);

    const FileSet above = copy_of("old/texts/a.yaml", "../maps/town.xodr");
    CHECK(*above.at(folder / "new/b.yaml") == with_map("b_files/maps/town.xodr"));
    CHECK(*above.at(folder / "new/b_files/maps/town.xodr") == map);

    folder.write("new/maps/town.xodr", "another");
    CHECK(copy_of("old/a.yaml", "maps/town.xodr").contains(folder / "new/b_files/maps/town.xodr"));
    folder.write("new/b_files/maps/town.xodr", "another");
    CHECK_THROWS_WITH(copy_of("old/a.yaml", "maps/town.xodr"), contains("would be overwritten"));
}
