// A study's runs.
#pragma once

#include "records/formats/json.hpp"
#include "records/store/revisions.hpp"
#include "records/store/samples.hpp"

namespace roadloom {

struct RunRecord {
    RunId id = 0;
    RevisionId revision = 0; ///< at the start
    std::string scenario;    ///< its name, or else its file's
    std::string driver;
    RunOptions options; ///< with the seed, the visibility and the back end as they were
    std::string inputs; ///< JSON: the options that have no column
    std::string build;
    std::string started;              ///< UTC
    std::optional<std::string> ended; ///< nothing while it goes on, or after a crash
    std::uint64_t steps = 0;
    double seconds = 0;
    double distance = 0; ///< m
    std::optional<std::string> hash;
    std::size_t edits = 0;
    std::optional<std::string> excluded; ///< why
    std::optional<RunId> resumes;        ///< the run that it goes on with

    std::string participant() const { return options.participant.text(options.drive.layout.participant); }
};

/// Gives the options a seed and a visibility where they have none, as a stored run always has both.
inline Fields fields_of(RunRecord& run) {
    LayoutOptions& layout = run.options.drive.layout;
    layout.seed = layout.seed.value_or(0);
    layout.visibility = layout.visibility.value_or(0);
    return {Field("run", run.id).not_stored(),
            {"participant", layout.participant},
            {"seed", *layout.seed},
            Field("scenario", run.scenario).not_stored(),
            {"revision", run.revision},
            {"driver", run.driver},
            {"started", run.started},
            {"ended", run.ended, "", "Null while it goes on and after a crash"},
            {"seconds", run.seconds, "s"},
            {"distance", run.distance, "m"},
            {"steps", run.steps},
            {"rate", run.options.drive.rate, "Hz"},
            {"visibility", *layout.visibility, "m"},
            Field("edits", run.edits).not_stored(),
            {"inputs", run.inputs},
            {"hash", run.hash},
            {"build", run.build},
            {"participant_id", run.options.participant.id, "", "As it was given, such as P07"},
            {"excluded", run.excluded, "", "Why it is left out of the analysis"},
            {"resumes", run.resumes, "", "The run that it goes on with"}};
}

/// The program's version and compiler.
std::string this_build();

/// The run's options, with the seed, visibility and back end that it really uses.
RunOptions settled_options(const Run& run);

/// The options must be settled. Call it inside a transaction.
RunId store_run(Database& study, RevisionId revision, const std::string& driver, const RunOptions& options);

std::vector<RunRecord> list_runs(Database& study);

/// By default the last. Throws a StoreError where there is no such run.
RunRecord find_run(Database& study, std::optional<RunId> id = {});

Json json_of(RunRecord run);

struct StoredEvent {
    std::uint64_t step = 0;
    Json fields; ///< as in an events file
};

inline Json json_of(const StoredEvent& event) {
    return event.fields;
}

/// In order; all of them, or those of one kind.
std::vector<StoredEvent> events_of(Database& study, RunId run, std::optional<std::string_view> kind = {});

} // namespace roadloom
