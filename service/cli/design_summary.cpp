#include "service/cli/design_summary.hpp"
#include "experiment/cell_text.hpp"
#include "service/cli/console.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace roadloom {

namespace {

constexpr std::size_t most_listed_participants = 96;
constexpr std::size_t listed_random_orders = 4; // in each group

/// A to Z, then AA.
std::string cell_letters(std::size_t index) {
    return (index >= 26 ? cell_letters(index / 26 - 1) : "") + static_cast<char>('A' + index % 26);
}

} // namespace

Json design_summary(const Network& network) {
    const Design& design = network.design;
    if (!design.is_given)
        return {};
    Design plain = design;
    plain.order = TrialOrder::fixed;
    std::map<std::vector<double>, std::string> letters;
    Json cells = Json::object();
    for (const TrialPlan in_turn(plain, network.seed, 1); const PlannedTrial& trial : in_turn.trials())
        if (trial.kind == TrialKind::main && !design.within.empty() &&
            letters.try_emplace(trial.levels, cell_letters(letters.size())).second)
            cells[letters[trial.levels]] = cell_text(network, design.within, trial.levels);

    const std::size_t set = design.participants_to_balance();
    const std::size_t listed =
        design.participants.value_or(design.order == TrialOrder::random ? set * listed_random_orders : set);
    Json participants = Json::array();
    for (std::uint64_t participant = 1; participant <= std::min(listed, most_listed_participants); ++participant) {
        const TrialPlan plan(design, network.seed, participant);
        Json trials = Json::array();
        for (const PlannedTrial& trial : plan.trials())
            if (design.readouts)
                trials.push_back(trial.kind != TrialKind::main ? "catch"
                                 : design.within.empty()       ? "trial"
                                                               : letters.at(trial.levels));
        participants.push_back({{"participant", participant},
                                {"group", null_if_empty(cell_text(network, design.between, plan.group()))},
                                {"trials", trials}});
    }
    return {{"groups", design.groups()},
            {"cells", cells},
            {"trials", design.readouts ? design.trial_count() : 0},
            {"practice", design.practice.count},
            {"order", std::array{"latin_square", "random", "fixed"}.at(static_cast<std::size_t>(design.order))},
            {"recruit_multiple_of", set},
            {"participants", participants}};
}

void print_design(const Json& summary, std::ostream& out) {
    if (summary.is_null())
        return;
    out << fmt::format(
        "The design has {}, and {} for each participant{}.\n", counted(summary["groups"], "group"),
        counted(summary["trials"], "trial"),
        summary["practice"] > 0 ? fmt::format(", after up to {} of practice", to_text(summary["practice"])) : "");
    for (const auto& [letters, cell] : summary["cells"].items())
        out << fmt::format("  {} = {}\n", letters, cell.get<std::string>());
    std::size_t width = 0;
    for (const Json& row : summary["participants"])
        width = std::max(width, row["group"].is_null() ? 0 : row["group"].get<std::string>().size() + 2);
    for (const Json& row : summary["participants"])
        out << fmt::format("  participant {:>2}  {:{}}{}\n", to_text(row["participant"]),
                           row["group"].is_null() ? "" : row["group"].get<std::string>(), width,
                           fmt::join(row["trials"].get<std::vector<std::string>>(), " "));
    if (summary["order"] == "random")
        out << "Each further participant gets a random order of their own.\n";
    if (summary["recruit_multiple_of"] > 1)
        out << fmt::format("Recruit a multiple of {} participants, so that {}.\n",
                           to_text(summary["recruit_multiple_of"]),
                           summary["order"] == "latin_square" && summary["cells"].size() > 1
                               ? "each group has each order equally often"
                               : "the groups are of one size");
}

} // namespace roadloom
