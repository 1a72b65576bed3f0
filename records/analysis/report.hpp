#pragma once

#include "records/analysis/figures.hpp"

namespace roadloom {

struct Report {
    std::vector<Figures> figures;
    std::string html; ///< one page that needs no other file and runs no script
};

Report report_of(Database& study, std::span<const RunRecord> runs);

} // namespace roadloom
