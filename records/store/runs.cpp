#include "records/store/runs.hpp"

#include "base/assert.hpp"
#include "records/packing/checkpoint_packing.hpp"
#include "records/store/study.hpp"

#include <fmt/format.h>

namespace roadloom {

namespace {

/// The options that have no column of their own.
Json other_inputs(const RunOptions& options) {
    const TrafficOptions& vehicles = options.drive.traffic;
    Json inputs{{"set", options.drive.variables},
                {"turns", options.turns},
                {"simulated", options.is_simulated},
                {"vehicles", or_null(vehicles.vehicles)},
                {"backend", vehicles.backend == traffic::Backend::cuda ? "cuda" : "cpu"},
                {"distance", or_null(options.distance)},
                {"duration", or_null(options.duration)}};
    if (!options.drive.layout.forces.empty())
        inputs["force"] = options.drive.layout.forces;
    if (!options.drive.levels.empty())
        inputs["levels"] = options.drive.levels;
    if (!options.participant.attributes.empty())
        inputs["attributes"] = options.participant.attributes;
    if (options.drive.is_scripted)
        inputs["scripted"] = true;
    if (options.is_attended)
        inputs["attended"] = true;
    if (options.drive.resumption)
        inputs["resumption"] = packed(*options.drive.resumption);
    return inputs;
}

void take_inputs(RunOptions& options, const Json& inputs) {
    const auto take = [&]<typename T>(const char* key, std::optional<T>& target) {
        if (!inputs.at(key).is_null())
            target = inputs[key].get<T>();
    };
    inputs.at("set").get_to(options.drive.variables);
    inputs.value("force", Json::object()).get_to(options.drive.layout.forces);
    inputs.value("levels", Json::object()).get_to(options.drive.levels);
    inputs.value("attributes", Json::object()).get_to(options.participant.attributes);
    options.drive.is_scripted = inputs.value("scripted", false);
    options.is_attended = inputs.value("attended", false);
    if (inputs.contains("resumption"))
        options.drive.resumption = std::make_shared<const Resumption>(unpacked_resumption(inputs["resumption"]));
    inputs.at("turns").get_to(options.turns);
    inputs.at("simulated").get_to(options.is_simulated);
    take("vehicles", options.drive.traffic.vehicles);
    options.drive.traffic.backend = inputs.at("backend") == "cuda" ? traffic::Backend::cuda : traffic::Backend::cpu;
    take("distance", options.distance);
    take("duration", options.duration);
}

} // namespace

std::string this_build() {
    return "roadloom " ROADLOOM_VERSION ", " ROADLOOM_COMPILER;
}

RunOptions settled_options(const Run& run) {
    RunOptions options = run.options();
    DriveOptions& drive = options.drive;
    drive.layout.seed = drive.layout.seed.value_or(run.drive().network().seed);
    drive.layout.visibility = run.frame().visibility;
    drive.traffic.backend = traffic::settle_backend(drive.traffic.backend, drive.traffic.vehicles.value_or(0));
    return options;
}

RunId store_run(Database& study, RevisionId revision, const std::string& driver, const RunOptions& options) {
    ROADLOOM_ASSERT(revision > 0 && options.drive.layout.seed && options.drive.layout.visibility);
    RunRecord run{.revision = revision,
                  .driver = driver,
                  .options = options,
                  .inputs = to_text(other_inputs(options)),
                  .build = this_build(),
                  .started = *study.value<std::string>("SELECT strftime('%Y-%m-%dT%H:%M:%SZ', 'now')")};
    run.options.participant.id = run.participant();
    if (options.drive.resumption)
        run.resumes = options.drive.resumption->run;
    const Fields columns = fields_of(run).stored();
    return study.insert(insert_statement("runs", columns), columns);
}

std::vector<RunRecord> list_runs(Database& study) {
    Rows rows = study.query("SELECT runs.*, runs.id AS run, name AS scenario, path, "
                            "(SELECT count(*) FROM edits WHERE edits.run = runs.id) AS edits "
                            "FROM runs LEFT JOIN revisions ON revisions.id = revision ORDER BY runs.id");
    RunRecord row;
    std::string path;
    const Fields fields = fields_of(row) + Fields{{"path", path}};
    const RunRecord blank = row;
    std::vector<RunRecord> runs;
    for (; rows.next_record(fields); row = blank, path.clear()) {
        RunRecord& run = runs.emplace_back(row);
        run.options.participant.id = run.participant();
        const DriveOptions& drive = run.options.drive;
        if (run.scenario.empty())
            run.scenario = std::filesystem::path(path).filename().string();
        if (!rate_limits.contains(drive.rate) || !visibility_limits.contains(drive.layout.visibility.value_or(0)))
            fail_as_damaged(study, fmt::format("run {} has an impossible rate or visibility", run.id));
        reading(study, [&] { take_inputs(run.options, Json::parse(run.inputs)); });
    }
    return runs;
}

RunRecord find_run(Database& study, std::optional<RunId> id) {
    const std::vector<RunRecord> runs = list_runs(study);
    if (runs.empty())
        throw StoreError("the study holds no run yet", {study.file().string()});
    const auto found = std::ranges::find(runs, id.value_or(runs.back().id), &RunRecord::id);
    if (found == runs.end())
        throw StoreError(fmt::format("there is no run {}; the last is {}", *id, runs.back().id),
                         {study.file().string()});
    return *found;
}

Json json_of(RunRecord run) {
    Json json = json_of(fields_of(run));
    json["inputs"] = other_inputs(run.options);
    return json;
}

std::vector<StoredEvent> events_of(Database& study, RunId run, std::optional<std::string_view> kind) {
    Rows rows =
        study.query("SELECT step, data FROM events WHERE run = ? AND kind = coalesce(?, kind) ORDER BY id", run, kind);
    std::vector<StoredEvent> events;
    std::uint64_t step = 0;
    for (std::string data; rows.next(step, data);)
        events.push_back({step, reading(study, [&] { return Json::parse(data); })});
    return events;
}

} // namespace roadloom
