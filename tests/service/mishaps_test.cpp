// What a drive and its run must survive.
#include "base/text.hpp"
#include "service/session/session.hpp"
#include "tests/service/command.hpp"
#include "tests/service/served.hpp"
#include "tests/support/catch.hpp"

#include <sys/stat.h>

using namespace roadloom;

namespace {

const std::string junction_ahead = R"(roadloom: 1
visibility: 100
start: {node: road, s: 190, speed: 10 m/s}
courses: {road: {path: [{straight: 200}]}}
areas: {junction: {template: t_junction}}
connections: {road.END: junction.BOTTOM_1, junction.LEFT_1: road.BEGIN, junction.RIGHT_1: road.BEGIN}
)";

void check_is_whole(const std::string& study) {
    CHECK(result_of({"runs", study})[0]["ended"] == "interrupted");
    CHECK(result_of({"replay", study, "--run", "1", "--verify"})["verified"] == true);
}

} // namespace

TEST_CASE("A turn that is not there ends the drive with its run whole, and the service goes on") {
    Served served({"--turns", "straight", "--start"}, junction_ahead);
    REQUIRE(served.process.says("turn 1 is 'straight'"));
    REQUIRE(eventually([&] { return served.get("state")["phase"] == "ended"; }));
    CHECK(served.post("next")["participant"] == 2);
    CHECK(served.process.end_by(SIGINT) == 1);
    check_is_whole(served.study);

    const std::string study = served.folder / "headless.db";
    CHECK(command({"drive", served.file, "--headless", "--turns", "straight", "--record", study}).status == 1);
    check_is_whole(study);
}

TEST_CASE("A live drive outlasts the reader of its pipe, and ends in order when its terminal closes") {
    const ScratchFolder folder;
    const std::string pipe = folder / "pipe";
    REQUIRE(mkfifo(pipe.c_str(), 0600) == 0);
    const int reader = open(pipe.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    const auto before = std::signal(SIGHUP, SIG_DFL); // the tests may run under nohup
    Served served({"--events", pipe});
    std::signal(SIGHUP, before);
    close(reader);
    served.post("start");
    REQUIRE(served.process.says("The drive goes on without this file"));
    CHECK(served.reaches(0.2));
    CHECK(served.process.end_by(SIGHUP) == 0);
    check_is_whole(served.study);
}

TEST_CASE("A saved edit that was refused and then undone does not reach the next participant") {
    Served served({"--watch", "--start"});
    served.folder.write("work/fork.yaml", fork_scenario + "drive_on: left\n");
    REQUIRE(served.process.says("holds from the next one on"));
    served.folder.write("work/fork.yaml", fork_scenario);
    REQUIRE(served.process.says("is undone"));
    served.post("stop");
    served.post("next");
    CHECK(served.post("start")["driver"]["lane"] == -1);
    CHECK(served.get("state")["driver"]["t"] < 0);
}

TEST_CASE("In a study's folder that was copied, an export leaves the scenario alone") {
    const ScratchFolder folder;
    command({"drive", folder.write("lab/fork.yaml", fork_scenario), "--headless", "--duration", "1", "--record",
             folder / "study.db"});
    const std::string later = folder.write("fork.yaml", fork_scenario + "seed: 2\n");
    CHECK_THAT(command({"export", folder / "study.db", "--to", later}).err, contains("would be overwritten"));
    CHECK(text_of(later).ends_with("seed: 2\n"));
}

TEST_CASE("A staircase that nothing answers, and a new first value during a drive, draw warnings") {
    const ScratchFolder folder;
    const auto checked =
        command({"check", folder.write("a.yaml", fork_scenario + "staircases: {g: {start: 2, step: 1}}")});
    CHECK_THAT(checked.out + checked.err, contains("the staircase 'g', so it never moves"));
    Session session(parse_network(fork_scenario, "fork.yaml").network, {});
    session.start();
    CHECK_THAT(
        session.take_saved(parse_network(replaced(fork_scenario, "rounds: 0", "rounds: 5"), "fork.yaml").network),
        contains("'rounds' has a new first value"));
}

TEST_CASE("The clock of a drive that resumes is not that of its pause") {
    Session session(parse_network(fork_scenario, "fork.yaml").network, {});
    session.start();
    session.step({});
    session.edit(Edit{.pause = true});
    const Clock::time_point paused = Clock::now();
    session.edit(Edit{.pause = false});
    CHECK(session.published()->stepped_at >= paused);
}

TEST_CASE("An order that is shuffled alike for all participants draws a warning") {
    const ScratchFolder folder;
    const auto checked = [&](const std::string& choose) {
        const std::string among = "calm.END: {choose: " + choose + ", among: [lead.BEGIN, winding.BEGIN]}";
        return command({"check", folder.write("a.yaml", replaced(fork_scenario, "calm.END: lead.BEGIN", among))}).err;
    };
    CHECK_THAT(checked("shuffle"), contains("calm.END: 'shuffle'") &&
                                       contains("every participant gets the same order") &&
                                       contains("per: participant") && contains("latin_square"));
    CHECK_THAT(checked("latin_square"), !contains("same order"));
}

TEST_CASE("A crash after the study was renamed leaves the run under the new name") {
    Served served({"--start"});
    REQUIRE(served.reaches(0.3));
    const std::string moved = served.folder / "moved.db";
    std::filesystem::rename(served.study, moved);
    REQUIRE(served.process.says("All of run 1 is in"));
    CHECK(std::filesystem::equivalent(served.get("state")["record"].get<std::string>(), moved));
    REQUIRE(eventually([&] { return served.get("runs/1")["seconds"] > 1; }));
    served.process.end_by(SIGKILL);
    const Json run = result_of({"replay", moved, "--verify"});
    CHECK((run["seconds"] > 1 && run["ended"].is_null()));
    CHECK_FALSE(std::filesystem::exists(served.study + "-wal"));
}
