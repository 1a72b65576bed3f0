#include "records/analysis/factor_plot.hpp"

#include "experiment/measures/statistics.hpp"
#include "records/formats/json.hpp"

#include <fmt/format.h>

namespace roadloom {
namespace {

constexpr Vec2 factor_plot_size{280, 200}; // pixels, at the least
constexpr double pixels_for_cell = 34;
constexpr double pixels_for_letter = 6.5;
constexpr double share_for_cells = 0.7; // of the room between two levels

/// The 97.5 % point of Student's t, within 0.01 %: a table, and then the Cornish-Fisher expansion.
double t_for_95_percent(double degrees) {
    constexpr std::array first{12.706205, 4.302653, 3.182446, 2.776445, 2.570582, 2.446912, 2.364624};
    if (degrees <= static_cast<double>(first.size()))
        return first.at(static_cast<std::size_t>(degrees) - 1);
    return 1.959964 + (2.372271 + (2.822499 + (2.555850 + 1.589534 / degrees) / degrees) / degrees) / degrees;
}

struct PlottedCell {
    std::string label;
    std::size_t line = 0;
    double x = 0;
    std::map<std::string, Statistics> participants;
    Statistics means; // of the participants

    /// Nothing for a single participant.
    std::optional<Range> interval() const {
        if (!means.deviation())
            return std::nullopt;
        return Range{*means.mean(), *means.mean()}.widened(t_for_95_percent(means.count() - 1) * *means.deviation() /
                                                           std::sqrt(means.count()));
    }
};

/// Line by line, and without those that are empty.
std::vector<PlottedCell> plotted_cells(std::span<const FactorObservation> observations, const PlottedFactor& across,
                                       const PlottedFactor* lines) {
    const std::size_t count = lines != nullptr ? lines->levels.size() : 1;
    std::vector<PlottedCell> cells;
    for (std::size_t line = 0; line < count; ++line)
        for (std::size_t place = 0; place < across.levels.size(); ++place) {
            const double aside = (static_cast<double>(line) + 0.5) / static_cast<double>(count) - 0.5;
            PlottedCell cell{across.name + ' ' + across.label(across.levels[place]), line,
                             static_cast<double>(place) + share_for_cells * aside};
            if (lines != nullptr)
                cell.label += ", " + lines->name + ' ' + lines->label(lines->levels[line]);
            for (const FactorObservation& each : observations)
                if (each.has(across, across.levels[place]) &&
                    (lines == nullptr || each.has(*lines, lines->levels[line])))
                    cell.participants[each.participant].add(each.value);
            for (const auto& [participant, values] : cell.participants)
                cell.means.add(*values.mean());
            if (!cell.participants.empty())
                cells.push_back(std::move(cell));
        }
    return cells;
}

/// With room below for the counts.
Range values_to_show(std::span<const PlottedCell> cells) {
    Range range{HUGE_VAL, -HUGE_VAL};
    for (const PlottedCell& cell : cells) {
        for (const auto& [participant, values] : cell.participants)
            range = range.including(*values.mean());
        if (const std::optional<Range> interval = cell.interval())
            range = range.including(interval->low).including(interval->high);
    }
    if (range.size() < 1e-6)
        range = range.widened(0.5);
    return {range.low - 0.16 * range.size(), range.high + 0.05 * range.size()};
}

/// `pixel` is the width of one, in levels.
void draw_cell(Chart& chart, const PlottedCell& cell, double bottom, double pixel) {
    const std::string colour = colour_of(cell.line);
    double count = 0;
    for (const auto& [participant, values] : cell.participants)
        chart.add_dot({cell.x - pixel * (7 + 6 * count++ / cell.means.count()), *values.mean()}, colour,
                      fmt::format("Participant {}: {:.4g}", participant, *values.mean()), 2.2, 0.45);
    std::string words =
        fmt::format("{}: mean {:.4g}, n = {}", cell.label, *cell.means.mean(), cell.participants.size());
    if (const std::optional<Range> interval = cell.interval()) {
        chart.add_line(std::array{Vec2{cell.x, interval->low}, Vec2{cell.x, interval->high}}, colour, 1.5);
        for (const double end : {interval->low, interval->high})
            chart.add_line(std::array{Vec2{cell.x - 3 * pixel, end}, Vec2{cell.x + 3 * pixel, end}}, colour, 1.5);
        words += fmt::format(", 95 % interval {:.4g} to {:.4g}", interval->low, interval->high);
    }
    chart.add_dot({cell.x, *cell.means.mean()}, colour, words, 4, 1);
    chart.add_label({cell.x, bottom}, {0, -3}, fmt::format("n={}", cell.participants.size()), "middle");
}

/// A bare number says nothing without its factor.
std::string axis_label(const PlottedFactor& factor, const std::string& level) {
    return factor.unit.empty() && Json::accept(level) ? factor.name + ' ' + level : factor.label(level);
}

double plot_width_for(const PlottedFactor& across, const PlottedFactor* lines) {
    double level = pixels_for_cell * static_cast<double>(lines != nullptr ? lines->levels.size() : 1) / share_for_cells;
    for (const std::string& each : across.levels)
        level = std::max(level, pixels_for_letter * static_cast<double>(axis_label(across, each).size() + 1));
    return std::max(factor_plot_size.x, 60 + level * static_cast<double>(across.levels.size()));
}

} // namespace

std::string PlottedFactor::label(const std::string& level) const {
    const Json number = Json::parse(level, nullptr, false);
    return number.is_number() && !unit.empty() ? fmt::format("{:.4g} {}", number.get<double>(), unit) : level;
}

bool FactorObservation::has(const PlottedFactor& factor, const std::string& level) const {
    const auto found = levels.find(factor.name);
    return found != levels.end() && found->second == level;
}

void add_factor_plot(pugi::xml_node parent, const std::string& title, std::span<const FactorObservation> observations,
                     const PlottedFactor& across, const PlottedFactor* lines) {
    const std::vector<PlottedCell> cells = plotted_cells(observations, across, lines);
    if (cells.empty())
        return;
    const Range x{-0.5, static_cast<double>(across.levels.size()) - 0.5};
    const Range y = values_to_show(cells);
    const double width = plot_width_for(across, lines);
    Chart chart(parent, title, {width, factor_plot_size.y}, x, y);
    chart.add_y_ticks();
    for (std::size_t place = 0; place < across.levels.size(); ++place)
        chart.add_label({static_cast<double>(place), y.low}, {0, 14}, axis_label(across, across.levels[place]),
                        "middle");
    std::map<std::size_t, std::vector<Vec2>> means; // by line
    for (const PlottedCell& cell : cells)
        means[cell.line].push_back({cell.x, *cell.means.mean()});
    for (const auto& [line, points] : means)
        chart.add_line(points, colour_of(line), 1.5);
    for (const PlottedCell& cell : cells)
        draw_cell(chart, cell, y.low, x.size() / width);
}

} // namespace roadloom
