// Scenarios that live outside the tests: the README's, and those beside the checkout.
#include "base/scratch_folder.hpp"
#include "base/text_file.hpp"
#include "tests/service/command.hpp"
#include "tests/support/catch.hpp"

using namespace roadloom;

TEST_CASE("The README's scenario checks clean, and a missed turn comes again") {
    const std::string readme = read_bytes(ROADLOOM_SOURCE_DIR "/README.md");
    const std::size_t start = readme.find("roadloom: 1");
    const ScratchFolder folder;
    const std::string file = folder.write("study.yaml", readme.substr(start, readme.find("```", start) - start));
    CHECK(command({"check", file}).err.empty());
    CHECK_THAT(command({"drive", file, "--headless", "--turns", "right,left"}).out,
               contains("approach junction detour approach junction village\n"));
}

TEST_CASE("The shared scenarios take their routes, and pass the audit", "[long]") {
    const std::string shared = ROADLOOM_SOURCE_DIR "/../shared/";
    if (!std::filesystem::exists(shared + "audit.py"))
        SKIP_TEST("there is no folder shared beside the checkout");
    const auto [name, flag, route] = GENERATE(table<std::string, std::string, std::string>({
        {"turn-left", "--turns=right,left", "approach junction detour approach junction goal"},
        {"alternatives", "--set=load=0", "lead_in easy"},
        {"alternatives", "--set=load=1", "lead_in bends"},
        {"alternatives", "--set=load=2", "lead_in circle"},
        {"city-block", "--turns=left,left,left,left", "north north_west west south_west south"},
        {"endless", "--seed=3", "road road road"},
    }));
    const ScratchFolder folder;
    const std::string snapshots = folder / "snapshots";
    const CommandResult outcome = command({"drive", shared + "scenarios/" + name + ".yaml", "--headless", flag,
                                           "--duration", "400", "--every", "20", "--snapshots", snapshots});
    CHECK_THAT(outcome.out, contains(route) && contains("conflicts  0"));
    CHECK(std::system(("python3 '" + shared + "audit.py' " + snapshots).c_str()) == 0);
}

TEST_CASE("The staged examples play their events, and pass the audit") {
    const auto [name, actions] = GENERATE(table<std::string, std::vector<std::string>>({
        {"lead-braking", {"brake"}},
        {"staged-events", {"cut_in", "meet", "cross", "stand"}},
    }));
    const ScratchFolder folder;
    const std::string snapshots = folder / "snapshots";
    const CommandResult outcome =
        command({"drive", ROADLOOM_SOURCE_DIR "/data/scenarios/" + name + ".yaml", "--headless", "--turns", "straight",
                 "--duration", "330", "--layers", "vehicles", "--every", "0.25", "--snapshots", snapshots, "--events",
                 folder / "events"});
    REQUIRE(outcome.status == 0);
    const std::string events = read_bytes(folder / "events");
    for (const std::string& action : actions)
        CHECK_THAT(events, contains(R"("action":")" + action));
    CHECK_THAT(events, contains(R"("event":"reaction")") && !contains("stage_missed") && !contains("collision"));
    const std::string audit = ROADLOOM_SOURCE_DIR "/../shared/audit.py";
    if (!std::filesystem::exists(audit))
        SKIP_TEST("there is no folder shared beside the checkout");
    CHECK(std::system(("python3 '" + audit + "' " + snapshots).c_str()) == 0);
}
