#pragma once

#include "records/analysis/condition_measures.hpp"

namespace roadloom {

struct Report {
    std::vector<ConditionMeasures> conditions;
    std::string html; ///< one page that needs no other file and runs no script
};

Report report_of(Database& study, std::span<const RunRecord> runs);

} // namespace roadloom
