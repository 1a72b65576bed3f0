#include "records/analysis/factor_report.hpp"

#include "records/analysis/row_context.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace roadloom {
namespace {

constexpr std::size_t most_factors_in_pairs = 3; // more would make too many plots

// These stand in for factors. No variable can have such a name.
const std::string node_as_factor = "the node";
const std::string occasion_as_factor = "the occasion";

/// The one across, and the one with a line for each level, if any.
using PlotLayout = std::vector<PlottedFactor>;

std::vector<PlotLayout> plot_layouts_for(const std::vector<PlottedFactor>& factors) {
    std::vector<PlotLayout> layouts;
    const bool is_paired = factors.size() > 1 && factors.size() <= most_factors_in_pairs;
    // Factors between participants come first, and so get the lines.
    for (std::size_t across = factors.size(); across-- > 0;) {
        if (!is_paired)
            layouts.insert(layouts.begin(), PlotLayout{factors[across]});
        for (std::size_t lines = across; is_paired && lines-- > 0;)
            layouts.push_back({factors[across], factors[lines]});
    }
    return layouts;
}

/// The sections of plots, each made when it is first needed.
class PlotSections {
public:
    explicit PlotSections(pugi::xml_node parent) : parent_(parent) {}

    pugi::xml_node of(const PlotLayout& layout) {
        const std::string title = "By " + layout.front().name + (layout.size() > 1 ? " and " + layout.back().name : "");
        // Plots share a section's key only if they have the same lines.
        pugi::xml_node& plots =
            sections_[{title, layout.size() > 1 ? layout.back().levels : std::vector<std::string>()}];
        if (!plots.empty())
            return plots;
        const pugi::xml_node section = add_element(parent_, "details", {{"open", "open"}});
        add_element(add_element(section, "summary"), "b", {}, title);
        if (layout.size() > 1) {
            const pugi::xml_node keys = add_element(section, "p");
            const PlottedFactor& lines = layout.back();
            for (std::size_t line = 0; line < lines.levels.size(); ++line)
                add_key(keys, colour_of(line), lines.name + ' ' + lines.label(lines.levels[line]));
        }
        return plots = add_element(section, "div", {{"class", "beside"}});
    }

private:
    pugi::xml_node parent_;
    std::map<std::pair<std::string, std::vector<std::string>>, pugi::xml_node> sections_;
};

template <typename Measure>
Measure& measure_titled(std::vector<Measure>& measures, const ColumnHeading& heading) {
    const std::string title =
        heading.unit.empty() ? heading.title : fmt::format("{} ({})", heading.title, heading.unit);
    const auto found = std::ranges::find(measures, title, &Measure::title);
    return found != measures.end() ? *found : measures.emplace_back(Measure{title});
}

bool is_asked_between_blocks(const Network& network, const std::string& scale) {
    return std::ranges::count(network.protocol.at(Occasion::between_blocks), scale, &SessionStep::scale) > 0;
}

} // namespace

void FactorReport::note_level(const ColumnHeading& factor, const std::string& level) {
    auto known = std::ranges::find(factors_, factor.name, &PlottedFactor::name);
    if (known == factors_.end())
        known = factors_.insert(known, PlottedFactor{factor.name, factor.unit, factor.levels});
    if (std::ranges::count(known->levels, level) == 0)
        known->levels.push_back(level);
}

FactorObservation FactorReport::observation_in(const RunTrials& run, const TableLine& line) {
    FactorObservation observation{run.run.participant()};
    for (const TableEntry& entry : line.entries)
        if (entry.role == ColumnRole::factor)
            note_level(entry.heading, observation.levels[entry.heading.name] = text_of_cell(entry.cell));
    return observation;
}

void FactorReport::add(const StudyTrials& study, const RunTrials& run, std::span<const TrialLine> lines) {
    for (const auto& [trial, line] : lines) {
        if (trial->key().first != "main")
            continue;
        FactorObservation observation = observation_in(run, line);
        if (run.network->design.within.empty())
            note_level({node_as_factor}, observation.levels[node_as_factor] = text_in(*trial->begun, "node"));
        observation.value = static_cast<double>(trial->deviations.size());
        trials_.push_back(observation);
        for (const TableEntry& entry : line.entries) {
            if (entry.role != ColumnRole::measure && entry.role != ColumnRole::task && entry.role != ColumnRole::gaze)
                continue;
            Measure& measure = measure_titled(measures_, entry.heading);
            observation.value = number_of_cell(entry.cell).value_or(NAN);
            if (!std::isnan(observation.value))
                measure.observations.push_back(observation);
        }
    }
    for (const ScaleAsking& asking : run.askings)
        add_asking(study, run, asking);
}

/// A scale after a trial bears on that trial's factors, one after a block on the block's, and any other on the group.
void FactorReport::add_asking(const StudyTrials& study, const RunTrials& run, const ScaleAsking& asking) {
    const RecordedTrial* trial = study.trial(asking.trial);
    const bool is_of_trial = trial != nullptr && (asking.occasion == "after_trial" || asking.occasion == "rule");
    const bool is_of_block = asking.occasion == "after_block" || asking.occasion == "between_blocks" ||
                             (asking.occasion == "end" && is_asked_between_blocks(*run.network, asking.scale));
    if (is_of_trial && asking.trial.first != "main")
        return;
    TableLine line = line_in_context(&run, is_of_trial || is_of_block ? trial : nullptr);
    FactorObservation observation = observation_in(run, line);
    for (const Factor& factor : run.network->design.within)
        if (!is_of_trial && !factor.is_blocked)
            observation.levels.erase(factor.name);
    if (is_of_trial && run.network->design.within.empty())
        note_level({node_as_factor}, observation.levels[node_as_factor] = text_in(*trial->begun, "node"));
    if (!is_of_trial && !is_of_block)
        note_level({occasion_as_factor}, observation.levels[occasion_as_factor] = asking.occasion);
    for (const StoredEvent* score : asking.scores) {
        add_score_column(line, asking.scale, text_in(*score, "score"), {}, "");
        ColumnHeading heading = line.entries.back().heading;
        heading.title += is_of_trial ? "" : is_of_block ? ", after blocks" : ", outside trials";
        observation.value = number_in(*score, "value").value_or(NAN);
        if (!std::isnan(observation.value))
            measure_titled(scores_, heading).observations.push_back(observation);
    }
}

/// Those that have several levels among the observations, with only these levels. Where none has, the last that has
/// one.
std::vector<PlottedFactor> FactorReport::varied_factors(std::span<const FactorObservation> observations) const {
    std::vector<PlottedFactor> varied;
    std::vector<PlottedFactor> single;
    for (PlottedFactor factor : factors_) {
        std::erase_if(factor.levels, [&](const std::string& level) {
            return std::ranges::none_of(observations, [&](const auto& each) { return each.has(factor, level); });
        });
        if (factor.levels.size() == 1)
            single = {factor};
        else if (!factor.levels.empty())
            varied.push_back(std::move(factor));
    }
    return varied.empty() ? single : varied;
}

void FactorReport::write_counts(pugi::xml_node parent) const {
    struct Count {
        std::set<std::string> participants;
        int trials = 0;
        int deviating = 0;
    };
    const std::vector<PlottedFactor> factors = varied_factors(trials_);
    std::map<std::vector<std::size_t>, Count> cells; // by the places of their levels
    for (const FactorObservation& trial : trials_) {
        std::vector<std::size_t> places(factors.size());
        std::ranges::transform(factors, places.begin(), [&](const PlottedFactor& factor) {
            const auto is_own = [&](const std::string& level) { return trial.has(factor, level); };
            return static_cast<std::size_t>(std::ranges::find_if(factor.levels, is_own) - factor.levels.begin());
        });
        cells[places].participants.insert(trial.participant);
        ++cells[places].trials;
        cells[places].deviating += trial.value > 0 ? 1 : 0;
    }
    const pugi::xml_node table =
        add_element(add_element(parent, "div", {{"class", "wide"}}), "table", {{"class", "cells"}});
    const pugi::xml_node head = add_element(table, "tr");
    for (const PlottedFactor& factor : factors)
        add_element(head, "th", {}, factor.name);
    for (const char* title : {"Participants", "Trials", "With deviations"})
        add_element(head, "th", {}, title);
    for (const auto& [places, count] : cells) {
        const pugi::xml_node row = add_element(table, "tr");
        for (std::size_t index = 0; index < factors.size(); ++index)
            add_element(row, "td", {},
                        places[index] < factors[index].levels.size()
                            ? factors[index].label(factors[index].levels[places[index]])
                            : "");
        for (const int number : {static_cast<int>(count.participants.size()), count.trials, count.deviating})
            add_element(row, "td", {}, std::to_string(number));
    }
}

void FactorReport::write(pugi::xml_node parent, const std::string& whose) const {
    if (trials_.empty() && scores_.empty())
        return;
    add_element(parent, "h2", {}, "By factor" + whose);
    add_element(
        parent, "p", {{"class", "note"}},
        "A small dot is one participant's mean. A large one is the mean of those, with its 95 % interval by "
        "Student's t, and n counts them. Practice and catch trials are left out; trials with deviations count.");
    if (!trials_.empty())
        write_counts(parent);
    PlotSections sections(parent);
    const auto plot = [&](const Measure& measure, const std::vector<PlottedFactor>& factors) {
        for (const PlotLayout& layout : plot_layouts_for(factors))
            add_factor_plot(sections.of(layout), measure.title, measure.observations, layout.front(),
                            layout.size() > 1 ? &layout.back() : nullptr);
    };
    const std::vector<PlottedFactor> factors = varied_factors(trials_);
    std::vector<std::string> constants;
    for (const Measure& measure : measures_) {
        if (measure.observations.empty())
            continue;
        const auto [least, most] = std::ranges::minmax_element(measure.observations, {}, &FactorObservation::value);
        if (least->value == most->value && measure.observations.size() == trials_.size())
            constants.push_back(fmt::format("{} {:.4g}", measure.title, least->value));
        else
            plot(measure, factors);
    }
    for (const Measure& score : scores_)
        plot(score, varied_factors(score.observations));
    if (!constants.empty())
        add_element(parent, "p", {{"class", "note"}},
                    fmt::format("The same in every trial: {}.", fmt::join(constants, "; ")));
}

} // namespace roadloom
