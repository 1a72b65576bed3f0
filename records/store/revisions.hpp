// A study's scenarios.
#pragma once

#include "records/store/database.hpp"
#include "scenario/load.hpp"

namespace roadloom {

/// Counts from 1.
using RevisionId = std::int64_t;

/// Returns the latest revision where that is the same, and else adds one. Call it inside a transaction.
RevisionId store_revision(Database& study, const Network& network);

/// Throws StoreError where there is none.
RevisionId latest_revision(Database& study);

ScenarioSource revision_source(Database& study, RevisionId revision);

/// Reads each revision once.
class Revisions {
public:
    explicit Revisions(Database& study) : study_(study) {}

    std::shared_ptr<const Network> network(RevisionId revision);

private:
    Database& study_;
    std::map<RevisionId, std::weak_ptr<const Network>> networks_;
    std::shared_ptr<const Network> last_;
};

/// A scenario file, an OpenDRIVE file, or a study's latest revision. Throws InputError.
LoadedNetwork load_scenario_or_study(const std::filesystem::path& file);

} // namespace roadloom
