#include "records/analysis/irregularities.hpp"

#include <fmt/format.h>

namespace roadloom {
namespace {

constexpr std::size_t most_rows_unfolded = 20; // so that the plots below stay in reach

void add_list_of_words(pugi::xml_node parent, const std::string& name, const std::string& summary,
                       std::initializer_list<const char*> titles, std::span<const std::vector<std::string>> rows) {
    if (rows.empty())
        return;
    pugi::xml_node details = add_element(parent, "details", {{"id", name}});
    if (rows.size() <= most_rows_unfolded)
        details.append_attribute("open") = "open";
    add_element(details, "summary", {}, summary);
    const pugi::xml_node table = add_element(details, "table", {{"class", "words"}});
    const pugi::xml_node head = add_element(table, "tr");
    for (const char* title : titles)
        add_element(head, "th", {}, title);
    for (const std::vector<std::string>& cells : rows) {
        const pugi::xml_node row = add_element(table, "tr");
        for (const std::string& cell : cells)
            add_element(row, "td", {}, cell);
    }
}

} // namespace

void Irregularities::add(const RunTrials& run) {
    const std::string id = std::to_string(run.run.id);
    const std::string participant = run.run.participant();
    has_trials_ = has_trials_ || !run.trials.empty();
    if (run.run.excluded) {
        exclusions_.push_back({id, participant, *run.run.excluded});
        return;
    }
    for (const RecordedTrial& trial : run.trials) {
        const auto [kind, number] = trial.key();
        if (!trial.is_driven_again)
            for (const std::string& reason : trial.deviations)
                deviations_.push_back(
                    {id, participant, fmt::format("{}{}", number, kind == "main" ? "" : " (" + kind + ')'), reason});
    }
    for (const std::string& reason : run.other_deviations)
        deviations_.push_back({id, participant, "", reason});
}

void Irregularities::write(pugi::xml_node parent) const {
    if (!has_trials_ && exclusions_.empty() && deviations_.empty())
        return;
    add_element(parent, "h2", {}, "Exclusions and deviations");
    if (exclusions_.empty() && deviations_.empty())
        add_element(parent, "p", {}, "No run is excluded, and no trial departed from its design.");
    add_list_of_words(
        parent, "exclusions",
        fmt::format("Excluded runs: {}. They are left out of every mean and plot on this page.", exclusions_.size()),
        {"Run", "Participant", "Why"}, exclusions_);
    add_list_of_words(parent, "deviations", fmt::format("Deviations in the runs that count: {}", deviations_.size()),
                      {"Run", "Participant", "Trial", "What happened"}, deviations_);
}

} // namespace roadloom
