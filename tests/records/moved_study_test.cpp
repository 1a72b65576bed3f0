// What users do to a study's file while a drive records to it.
#include "base/scratch_folder.hpp"
#include "records/replay/verify.hpp"
#include "records/store/study.hpp"
#include "service/session/session.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/fork.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>

namespace roadloom {
namespace {

namespace fs = std::filesystem;

/// A study with one finished run, and a second under way.
struct Lab : SessionListener {
    ScratchFolder folder;
    fs::path file = folder / "lab/study.db";
    std::string told; // read it only while no drive records
    Session session{parse_network(fork_scenario).network, {.driver = "udp", .record = file, .is_live = true}, this};

    Lab() {
        fs::create_directories(file.parent_path());
        session.start();
        finish();
        session.next();
        session.start();
        drive();
    }

    void notice(const std::string& text) override { told += text; }

    void drive() {
        for (int step = 0; step < 100; ++step)
            session.step({});
    }
    Recording finish() {
        drive();
        session.stop();
        return session.recording().value();
    }
    /// As `cp` does, without dropping this process's locks.
    void copy(const fs::path& from, const fs::path& to) const {
        REQUIRE(std::system(fmt::format("cp '{}' '{}'", from.string(), to.string()).c_str()) == 0);
    }

    /// "steps/ending" of each run in a copy of the one file, which must be sound.
    std::string runs_in(const fs::path& study_file) const {
        const ScratchFolder elsewhere;
        copy(study_file, elsewhere / "copy.db");
        Database study = open_study_to_read(elsewhere / "copy.db");
        CHECK(study.value<std::string>("PRAGMA integrity_check") == "ok");
        std::string runs;
        for (const RunRecord& run : list_runs(study)) {
            CHECK_FALSE(verify(study, run).difference);
            runs += run.ended ? fmt::format("{} ", run.steps) : "unfinished ";
        }
        return runs;
    }

    std::string files() const {
        std::set<std::string> names;
        for (const fs::path& each : fs::recursive_directory_iterator(folder / ""))
            if (fs::is_regular_file(each))
                names.insert(each.lexically_relative(folder / "").string());
        return fmt::format("{}", fmt::join(names, " "));
    }

    fs::path other_study() const {
        Session other(parse_network(fork_scenario).network, {.record = folder / "other.db"});
        other.start();
        other.step({});
        other.stop();
        return folder / "other.db";
    }
};

} // namespace

TEST_CASE("A copy of a study holds all finished runs, also while other drives record", "[threads]") {
    Lab lab;
    CHECK(lab.runs_in(lab.file) == "100 unfinished ");
    Session other(parse_network(fork_scenario).network, {.record = lab.file});
    other.start();
    lab.finish();
    CHECK(lab.runs_in(lab.file) == "100 200 unfinished ");
    CHECK(lab.told.empty());
}

TEST_CASE("A drive follows a study that is renamed or moved", "[threads]") {
    Lab lab;
    fs::path moved = lab.folder / "kept.db";
    SECTION("alone") {
        fs::rename(lab.file, moved);
    }
    SECTION("with its log") {
        for (const std::string ending : {"", "-shm", "-wal"}) {
            std::error_code has_followed;
            fs::rename(lab.file.string() + ending, moved.string() + ending, has_followed);
        }
    }
    SECTION("with its folder") {
        fs::rename(lab.folder / "lab", lab.folder / "kept");
        moved = lab.folder / "kept/study.db";
    }
    CHECK(fs::equivalent(lab.finish().file, moved));
    CHECK_THAT(lab.told, contains("All of run 2 is in") && contains(moved.filename()));
    CHECK(lab.runs_in(moved) == "100 200 ");
    CHECK(lab.files() == moved.lexically_relative(lab.folder / "").string());
    CHECK(lab.session.is_all_recorded());
}

TEST_CASE("After a study has been renamed, the next drive says that it begins a new one", "[threads]") {
    Lab lab;
    fs::rename(lab.file, lab.folder / "kept.db");
    lab.finish();
    lab.session.next();
    lab.session.start();
    CHECK(lab.finish().run == 1);
    CHECK_THAT(lab.told, contains("begins a new study"));
    CHECK(lab.runs_in(lab.file) == "100 ");
    CHECK(lab.runs_in(lab.folder / "kept.db") == "100 200 ");
}

TEST_CASE("A study that is deleted, as by a move to another disk, is written again", "[threads]") {
    Lab lab;
    SECTION("alone") {
        fs::remove(lab.file);
    }
    SECTION("with its folder") {
        fs::remove_all(lab.folder / "lab");
    }
    CHECK(fs::equivalent(lab.finish().file, lab.file));
    CHECK_THAT(lab.told, contains("with all of run 2, is again in"));
    CHECK(lab.runs_in(lab.file) == "100 200 ");
    CHECK(lab.files() == "lab/study.db");
}

TEST_CASE("A study whose log is deleted loses nothing", "[threads]") {
    Lab lab;
    fs::remove(log_of(lab.file));
    lab.finish();
    CHECK(lab.runs_in(lab.file) == "100 200 ");
}

TEST_CASE("Another study that takes the name of the one being recorded stays as it is", "[threads]") {
    Lab lab;
    const fs::path other = lab.other_study();
    fs::path whole = lab.folder / "lab/study-rescued.db";
    std::string runs = "100 200 ";
    SECTION("after a rename") {
        whole = lab.folder / "kept.db";
        fs::rename(lab.file, whole);
        fs::rename(other, lab.file);
    }
    SECTION("by a rename") {
        fs::rename(other, lab.file);
        Database at_once = open_study_to_read(lab.file);
        CHECK(list_runs(at_once).size() == 1);
    }
    SECTION("by a copy over it") {
        lab.copy(other, lab.file);
        runs = "200 ";
    }
    CHECK(fs::equivalent(lab.finish().file, whole));
    CHECK_THAT(lab.told, contains(whole.filename()));
    CHECK(lab.runs_in(whole) == runs);
    CHECK(lab.runs_in(lab.file) == "1 ");
    CHECK_FALSE(fs::exists(log_of(lab.file)));
}

TEST_CASE("The experimenter is told where a reader keeps a run from being merged", "[long]") {
    Lab lab;
    Database reader = open_study_to_read(lab.file);
    lab.finish();
    CHECK_THAT(lab.told, contains("run 2 is still in"));
}

} // namespace roadloom
