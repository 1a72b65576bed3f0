#pragma once

#include "records/recording/crowd_rows.hpp"
#include "records/recording/run_batch.hpp"
#include "records/store/runs.hpp"

namespace roadloom {

/// Turns one run's batches into rows.
class RunWriter {
public:
    /// The run has not moved yet.
    RunWriter(const Run& run, std::string driver);

    /// In one transaction. Where it throws, neither the study nor the writer has changed, so it can be tried again.
    void write(Database& study, const RunBatch& batch);

    /// 0 before the first batch.
    RunId run() const { return written_.run; }

private:
    /// What the next rows build on.
    struct Written {
        RunId run = 0;
        std::map<std::weak_ptr<const Network>, RevisionId, std::owner_less<>> revisions;
        World world;
        std::map<std::string, double> variables;
        std::vector<Frame> scenes; // of the row that is not full yet
        CrowdWriter crowds;
    };

    static RevisionId revision_of(Database& study, Written& written, const std::shared_ptr<const Network>& network);
    static void write_world(Database& study, Written& written, const AtStep<World>& world);
    static void write_samples_and_worlds(Database& study, Written& written, const RunBatch& batch);
    static void write_events_and_edits(Database& study, Written& written, const RunBatch& batch);
    static void write_lab_data(Database& study, Written& written, const RunBatch& batch);
    static void write_scenes(Database& study, Written& written, const RunBatch& batch);

    std::shared_ptr<const Network> first_network_;
    RunOptions options_;
    std::string driver_;
    Written written_;
};

} // namespace roadloom
