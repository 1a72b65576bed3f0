#include "records/analysis/rehearsal_balance.hpp"
#include "experiment/cell_text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <numeric>
#include <set>

namespace roadloom {

namespace {

/// By group and cell, the count at each place.
using CellCounts = std::map<std::pair<std::string, std::string>, std::vector<std::size_t>>;

/// Every group that has driven has every cell, also one that nobody met.
CellCounts cell_counts(const Network& network, std::span<const RehearsedDrive> drives) {
    const Design& design = network.design;
    const std::vector<std::size_t> none(design.cells() * static_cast<std::size_t>(design.repeats));
    std::set<std::string> cells;
    const TrialPlan plan(design, network.seed, 1);
    for (const PlannedTrial& trial : plan.trials())
        if (trial.kind == TrialKind::main)
            cells.insert(cell_text(network, design.within, trial.levels));
    CellCounts counts;
    for (const RehearsedDrive& drive : drives) {
        if (drive.cells.empty() && !design.between.empty())
            continue; // its group is not known
        for (const std::string& cell : cells)
            counts.try_emplace({drive.group, cell}, none);
        for (const auto& [place, cell] : drive.cells)
            ++counts.at({drive.group, cell}).at(static_cast<std::size_t>(place - 1));
    }
    return counts;
}

Json imbalances(const Design& design, const CellCounts& counts, std::span<const RehearsedDrive> drives) {
    const std::size_t trials = design.cells() * static_cast<std::size_t>(design.repeats);
    Json faults = Json::array();
    if (const auto short_ones =
            std::ranges::count_if(drives, [&](const RehearsedDrive& drive) { return drive.cells.size() < trials; });
        short_ones > 0)
        faults.push_back(
            fmt::format("{} of {} runs ended before they had met all {} trials", short_ones, drives.size(), trials));
    if (const std::size_t set = design.participants_to_balance(); drives.size() % set != 0) {
        faults.push_back(fmt::format("{} runs cannot be balanced; it takes a multiple of {}", drives.size(), set));
        return faults;
    }
    for (const auto& [name, by_place] : counts) {
        const auto& [group, cell] = name;
        const auto members = static_cast<std::size_t>(std::ranges::count(drives, group, &RehearsedDrive::group));
        const std::size_t times = std::accumulate(by_place.begin(), by_place.end(), std::size_t{0});
        const std::string which = fmt::format("{}{}{}", group, group.empty() || cell.empty() ? "" : ": ", cell);
        if (const std::size_t due = members * static_cast<std::size_t>(design.repeats); times != due)
            faults.push_back(fmt::format("{} was met {} times in place of {}", which, times, due));
        else if (design.order == TrialOrder::latin_square && std::ranges::min(by_place) != std::ranges::max(by_place))
            faults.push_back(fmt::format("{} did not come equally often at each place, but {} times", which,
                                         fmt::join(by_place, ", ")));
    }
    return faults;
}

} // namespace

Json balance_of(const Network& network, std::span<const RehearsedDrive> drives) {
    if (!network.design.is_given || !network.design.readouts)
        return {{"cells", Json::array()}, {"unbalanced", Json::array()}};
    const CellCounts counts = cell_counts(network, drives);
    Json cells = Json::array();
    for (const auto& [name, by_place] : counts)
        cells.push_back({{"group", null_if_empty(name.first)}, {"cell", name.second}, {"by_place", by_place}});
    return {{"cells", cells}, {"unbalanced", imbalances(network.design, counts, drives)}};
}

} // namespace roadloom
