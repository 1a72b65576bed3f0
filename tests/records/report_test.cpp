// For whom, and for which node, a report counts what happened.
#include "base/scratch_folder.hpp"
#include "records/analysis/report.hpp"
#include "records/replay/verify.hpp"
#include "records/store/study.hpp"
#include "service/session/session.hpp"
#include "tests/support/catch.hpp"

namespace roadloom {
namespace {

/// The person sets off while the driver is still on `approach`.
const std::string person_beyond_join = R"(roadloom: 1
visibility: 150
start: {node: approach, speed: 50 km/h}
defaults: {speed_limit: 50 km/h, landscape: {type: bare, width: 40}}
courses:
  approach: {path: [{straight: 100}]}
  hazard: {path: [{straight: 400}], actors: {person: {type: pedestrian, at: 15, gap: 4 s}}}
connections: {approach.END: hazard.BEGIN}
)";

struct ReportedStudy {
    ScratchFolder folder;
    std::filesystem::path file = folder / "study.db";

    void record(double seconds, const std::string& driver, const DriverInput& input, bool is_simulated = false) const {
        Session session(parse_network(person_beyond_join).network,
                        {.run = {.drive = {.rate = 20}, .duration = seconds, .is_simulated = is_simulated},
                         .driver = driver,
                         .record = file});
        session.start();
        while (session.step(input)) {
        }
    }

    Report report() const {
        Database study = open_study_to_read(file);
        return report_of(study, list_runs(study));
    }

    std::optional<double> value(const std::string& condition, const std::string& measure) const {
        for (const Json& row : json_of(report().conditions))
            if (row["condition"] == condition && row["measure"] == measure)
                return row["value"].get<double>();
        return std::nullopt;
    }
};

const DriverInput rolling_on{Controls{.throttle = 0.08}};

} // namespace

TEST_CASE("A reaction counts for its actor's node, also where the driver never gets there") {
    const ReportedStudy study;
    const double seconds = GENERATE(6.5, 20.0);
    study.record(seconds, "auto", {});
    CHECK(study.value("approach", "reactions") == 0);
    CHECK(study.value("hazard", "reactions") == 1);
    CHECK(study.value("hazard", "reaction_time").value() == study.value("all", "reaction_time").value());
    CHECK(study.value("hazard", "duration").has_value() == (seconds > 10));
}

TEST_CASE("A report's least time to collision is 0 where a person was hit, also in a study of version 1") {
    const ReportedStudy study;
    study.record(12, "wheel", rolling_on);
    REQUIRE(study.value("hazard", "collisions") == 1);
    CHECK(study.value("hazard", "min_ttc") == 0);
    CHECK_THAT(study.value("approach", "min_ttc").value(), near(0.9, 0.15)); // 15 m, less half the car
    CHECK(study.value("hazard", "missed_reactions") == 1);

    Database(study.file, Database::Mode::existing)
        .execute("ALTER TABLE samples DROP COLUMN ttc; PRAGMA user_version = 1");
    CHECK(study.value("hazard", "min_ttc") == 0);
    CHECK_FALSE(study.value("approach", "min_ttc"));
}

TEST_CASE("A report names each row's driver, and pools people only with people") {
    const ReportedStudy study;
    study.record(1, "wheel", rolling_on);
    study.record(1, "python", rolling_on);
    study.record(1, "python", {});
    study.record(1, "simulated", {}, true);
    const Report report = study.report();
    std::vector<std::string> drivers;
    for (const Json& row : json_of(report.conditions))
        if (row["by"] == "node" && row["measure"] == "duration")
            drivers.push_back(row["driver"]);
    CHECK(drivers == std::vector<std::string>{"wheel", "python", "auto", "simulated"});

    const std::size_t start = report.html.find("<h2>By node</h2>");
    const std::string people = report.html.substr(start, report.html.find("<h2>", start + 1) - start);
    CHECK_THAT(people, contains(">wheel<") && contains(">python<") && !contains(">auto<") && !contains(">simulated<"));
    CHECK_THAT(report.html, contains("By node: the automatic driver") && contains("By node: simulated participants"));
}

TEST_CASE("A run that was recorded on a card is verified on the processor") {
    const ReportedStudy study;
    study.record(2, "auto", {});
    Database(study.file, Database::Mode::existing)
        .execute("UPDATE runs SET inputs = json_set(inputs, '$.backend', 'cuda')");
    Database stored = open_study_to_read(study.file);
    const Verdict verdict = verify(stored, find_run(stored));
    CHECK((verdict.steps == 40 && !verdict.difference));
}

} // namespace roadloom
