// Recording and the commands on a study, also when things go wrong.
#include "base/text.hpp"
#include "osg_viewer/presence.hpp"
#include "records/replay/verify.hpp"
#include "records/store/study.hpp"
#include "service/session/published_state.hpp"
#include "tests/service/command.hpp"
#include "tests/service/served.hpp"
#include "tests/support/catch.hpp"

#include <sys/resource.h>

#include <list>

using namespace roadloom;

namespace {

struct StudyFolder {
    ScratchFolder folder;
    std::string scenario = folder.write("fork.yaml", fork_scenario);
    std::string study = folder / "study.db";

    Json record(const std::string& participant, const std::string& seconds) const {
        return Json::parse(command({"drive", scenario, "--headless", "--json", "--record", study, "--participant",
                                    participant, "--duration", seconds})
                               .out);
    }
};

/// No file of the process can grow past this, as if the disk were full.
void limit_files(const Process& process, rlim_t bytes) {
    const rlimit limit{bytes, RLIM_INFINITY};
    REQUIRE(prlimit(process.id(), RLIMIT_FSIZE, &limit, nullptr) == 0);
}

Json verified(const std::string& study, const std::string& run) {
    return result_of({"replay", study, "--run", run, "--verify"});
}

} // namespace

TEST_CASE("Runs are numbered, listed, verified and exported", "[threads]") {
    const StudyFolder work;
    const Json first = work.record("7", "100");
    CHECK(first["hash"] == Json::parse(command({"drive", work.scenario, "--headless", "--json", "--participant", "7",
                                                "--duration", "100"})
                                           .out)["hash"]);
    CHECK(work.record("8", "5")["run"] == 2);
    std::filesystem::rename(work.scenario, work.folder / "moved.yaml");

    const Json runs = Json::parse(command({"runs", work.study, "--json"}).out);
    CHECK(
        (runs.size() == 2 && runs[0]["participant"] == 7 && runs[0]["ended"] == "duration" && runs[1]["steps"] == 300));
    CHECK_THAT(command({"runs", work.study}).out, contains("1:40") && contains("Fork (revision 1)"));
    CHECK(verified(work.study, "1")["hash"] == first["hash"]);
    CHECK_THAT(command({"replay", work.study, "--verify"}).out, contains("Run 2 repeats: 300 steps"));
    CHECK_THAT(command({"replay", work.study, "--verify", "--run", "3"}).err,
               contains("there is no run 3; the last is 2"));

    const auto exported = [&](const std::string& name, std::vector<std::string> words) {
        words.insert(words.end(), {"--to", work.folder / name});
        const CommandResult outcome = command(words);
        INFO(outcome.err);
        CHECK(outcome.status == 0);
        return text_of(work.folder / name);
    };
    CHECK(rows_of(exported("last.csv", {"export", work.study})).size() == 301);
    CHECK(exported("again.yaml", {"export", work.study}) == fork_scenario);
    // The study stands for its scenario, so the same drive is made anew.
    for (const std::string& ending : std::vector<std::string>{".xodr", ".svg"})
        CHECK(exported("run" + ending, {"export", work.study, "--run", "1"}) ==
              exported("new" + ending, {"export", work.study, "--participant", "7", "--duration", "100"}));
    CHECK(rows_of(exported("new.csv", {"export", work.folder / "again.yaml", "--duration", "5"})).back().at("x_m") ==
          rows_of(text_of(work.folder / "last.csv")).back().at("x_m"));
    CHECK(rows_of(exported("seventh.csv", {"export", work.study, "--participant", "7"})).size() == 6001);
    CHECK_THAT(command({"export", work.study, "--participant", "9", "--to", work.folder / "a.csv"}).err,
               contains("has no run"));
    CHECK(command({"export", work.study, "--duration", "1", "--to", work.folder / "a.csv"}).status == 1);
    CHECK(command({"check", work.study}).status == 0);
    CHECK(Json::parse(command({"drive", work.study, "--headless", "--duration", "1", "--record", work.study, "--json"})
                          .out)["run"] == 3);

    open_study_to_write(work.study).execute("UPDATE samples SET hash = 1 WHERE run = 2 AND step = 9");
    const CommandResult faulty = command({"replay", work.study, "--run", "2", "--verify"});
    CHECK(faulty.status == 1);
    CHECK_THAT(faulty.err, contains("run 2 does not repeat: step 9"));
}

TEST_CASE("A replay writes the events, snapshots and picture that the drive did") {
    const StudyFolder work;
    const auto write = [&](const std::string& name, std::vector<std::string> words) {
        const std::string stem = work.folder / name;
        words.insert(words.end(),
                     {"--headless", "--events", stem + ".events", "--snapshots", stem + ".views", "--every", "20"});
        if (has_viewer())
            words.insert(words.end(), {"--screenshot", stem + ".png", "--size", "160x90", "--quality", "low"});
        REQUIRE(command(words).status == 0);
        return std::array{text_of(stem + ".events"), text_of(stem + ".views"), text_of(stem + ".png")};
    };
    const auto driven =
        write("drive", {"drive", work.scenario, "--set", "level=2", "--duration", "80", "--record", work.study});
    CHECK((write("replay", {"replay", work.study}) == driven));
    const auto part = write("part", {"replay", work.study, "--from", "20", "--until", "45"});
    CHECK((json_lines(part[1]).size() == 2 && json_lines(part[1])[0] == json_lines(driven[1])[1]));
}

TEST_CASE("No output takes the place of a study, and no study that of another file") {
    const StudyFolder work;
    work.record("1", "1");
    const std::string notes = work.folder.write("notes.txt", "The first participant was late.");
    CHECK_THAT(command({"drive", work.scenario, "--headless", "--events", work.study}).err, contains("is a database"));
    CHECK_THAT(command({"replay", work.study, "--headless", "--events", work.study}).err, contains("is the study"));
    CHECK_THAT(command({"drive", work.scenario, "--headless", "--record", notes}).err,
               contains("is not a study database"));
    CHECK_THAT(command({"drive", work.scenario, "--headless", "--record", work.scenario}).err,
               contains("is the scenario"));
    CHECK_THAT(command({"export", work.study, "--run", "1", "--to", work.scenario}).err, contains("is the scenario"));
    CHECK(text_of(notes) == "The first participant was late.");
    verified(work.study, "1");
}

TEST_CASE("Killed at 100 random moments, drives leave the study whole and lose less than a second", "[long]") {
    const StudyFolder work;
    constexpr std::uint64_t together = 5; // so they also record to one file at once, and make it at once
    std::size_t long_runs = 0;
    for (std::uint64_t first = 0; first < 100; first += together) {
        const Clock::time_point start = Clock::now();
        std::list<Process> drives;
        std::vector<double> moments;
        for (std::uint64_t number = first; number < first + together; ++number) {
            drives.emplace_back(std::vector<std::string>{
                "serve", work.scenario, "--port", "0", "--start", "--rate", "250", "--sound", "off", "--participant",
                std::to_string(number), "--events", work.folder / std::to_string(number)});
            moments.push_back(2.5 * std::pow(Key(number).unit(), 2)); // many while it starts
        }
        std::ranges::sort(moments);
        std::vector<double> killed_at;
        for (Process& drive : drives) {
            std::this_thread::sleep_until(start + clock_time(moments[killed_at.size()]));
            killed_at.push_back(wall_time_now());
            REQUIRE((drive.end_by(SIGKILL) == -1 && drive.err().empty()));
        }
        Database study = open_study_to_read(work.study);
        REQUIRE(study.value<std::string>("PRAGMA integrity_check") == "ok");
        REQUIRE_FALSE(study.query("PRAGMA foreign_key_check").next());
        for (std::uint64_t number = first; number < first + together; ++number) {
            const auto id = study.value<RunId>("SELECT id FROM runs WHERE participant = ?", number);
            if (!id) {
                CHECK(text_of(work.folder / std::to_string(number)).empty());
                continue;
            }
            const RunRecord run = find_run(study, id);
            CHECK(killed_at[number - first] - sample_at(study, run.id, run.steps).wall_time < 1);
            CHECK((!run.ended && !verify(study, run).difference));
            long_runs += run.seconds > 1 ? 1 : 0;
        }
    }
    CHECK(long_runs > 5);
    CHECK(work.record("100", "1")["ended"] == "duration");
}

TEST_CASE("Two drives record to one file at full speed", "[threads]") {
    const StudyFolder work;
    const auto words = [&](const std::string& seed) {
        return std::vector<std::string>{"drive",    work.scenario, "--headless", "--json", "--record",
                                        work.study, "--duration",  "1500",       "--seed", seed};
    };
    std::array drives{Process(words("1")), Process(words("2"))};
    for (Process& drive : drives) {
        REQUIRE(drive.wait() == 0);
        const Json result = Json::parse(drive.out());
        CHECK(verified(work.study, to_text(result["run"]))["hash"] == result["hash"]);
    }
}

TEST_CASE("On a full disk a headless drive stops with a message, and earlier runs survive") {
    const StudyFolder work;
    const Json earlier = work.record("1", "10");
    Process drive({"-c", "ulimit -f 4000; exec \"$0\" \"$@\"", ROADLOOM_PROGRAM, "drive", work.scenario, "--headless",
                   "--record", work.study},
                  "sh");
    CHECK(drive.wait() == 1);
    CHECK_THAT(drive.err(), contains("study.db: error: the disk is full"));
    CHECK(verified(work.study, "1")["hash"] == earlier["hash"]);
    CHECK(verified(work.study, "2")["ended"].is_null());
}

TEST_CASE("On a full disk a live drive says so at once and goes on, and nothing is lost", "[threads]") {
    Served served;
    served.post("start");
    limit_files(served.process, 2000);
    REQUIRE(served.process.says("study.db: error: the disk is full"));
    CHECK_THAT(served.get("state")["recording_trouble"], contains("the disk is full"));
    CHECK(served.reaches(served.get("state")["time"].get<double>() + 1.5));
    served.post("edits", R"({"mark": "while full"})");

    limit_files(served.process, RLIM_INFINITY);
    REQUIRE(served.process.says("can be written again"));
    const Json last = served.post("stop");
    CHECK(last["recording_trouble"].is_null());
    const Json run = verified(served.study, "1");
    CHECK((run["hash"] == last["hash"] && run["edits"] == 1));
    CHECK(served.process.end_by(SIGINT) == 0);
}

TEST_CASE("Where the disk stays full, the run is rescued to another folder") {
    Served served;
    served.post("start");
    // The log has outgrown this limit, and a copy of the study has not.
    constexpr rlim_t limit = 400'000;
    limit_files(served.process, limit);
    REQUIRE(served.process.says("the disk is full"));
    const Json last = served.post("stop");
    const std::string trouble = last["recording_trouble"];
    const std::size_t start = trouble.find(", is in ") + 8;
    const std::filesystem::path copy = trouble.substr(start, trouble.find("; move") - start);
    REQUIRE_THAT(copy.string(), contains("roadloom-rescue-"));
    CHECK(verified(copy, "1")["hash"] == last["hash"]);
    std::filesystem::remove_all(copy.parent_path());
    limit_files(served.process, RLIM_INFINITY);
    CHECK(served.post("next")["status"] == 200);
    CHECK(served.process.end_by(SIGINT) == 1);
    verified(served.study, "1");
}

TEST_CASE("With --watch, saving the scenario is an edit, and a faulty one is refused", "[threads]") {
    Served served({"--watch", "--start"});
    served.folder.write("work/fork.yaml", replaced(fork_scenario, "calm.END: lead", "calm.END: leed"));
    CHECK(served.process.says("did you mean 'lead'?"));
    CHECK(served.process.says("is refused"));

    const std::string next = replaced(fork_scenario, "level > 1", "level > -1") + "land_types: {heath: heath.yaml}\n";
    std::filesystem::rename(served.folder.write("work/.swap", next), served.file);
    CHECK(served.process.says("heath.yaml"));
    std::filesystem::copy(ROADLOOM_SOURCE_DIR "/data/land_types/bare.yaml", served.folder / "work/heath.yaml");
    CHECK(served.process.says("holds from piece"));
    CHECK(served.get("choices")["choices"][0]["to"] == "winding.BEGIN");
    served.post("stop");
    CHECK(verified(served.study, "1")["edits"] == 1);
    CHECK(*load_scenario_or_study(served.study).network->source.bytes == next);
}

TEST_CASE("The example in plain C drives, and its run repeats") {
    const ScratchFolder folder;
    Process example({ROADLOOM_SOURCE_DIR "/data/scenarios/demo.yaml", folder / "study.db"}, ROADLOOM_C_EXAMPLE);
    REQUIRE(example.wait() == 0);
    CHECK_THAT(example.out(), contains("praised") && contains(" m in 30 s, 0 steps off the road"));
    CHECK(verified(folder / "study.db", "1")["distance"] > 400);
}

TEST_CASE("The library shows the functions of its header, and nothing else") {
    Process names({"-D", "--defined-only", "--format=just-symbols", ROADLOOM_LIBRARY}, "nm");
    REQUIRE(names.wait() == 0);
    const std::string header = text_of(ROADLOOM_SOURCE_DIR "/service/c_api/include/roadloom.h");
    std::istringstream lines(names.out());
    std::size_t count = 0;
    for (std::string name; lines >> name; ++count)
        CHECK(header.find(' ' + name + '(') != std::string::npos);
    CHECK(count * std::strlen("\nROADLOOM_API ") == header.size() - replaced(header, "\nROADLOOM_API ", "").size());
}
