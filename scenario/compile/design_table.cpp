#include "scenario/compile/design_table.hpp"

#include "base/text.hpp"
#include "scenario/model/limits.hpp"
#include "scenario/yaml/yaml.hpp"

#include <fmt/format.h>

namespace roadloom {
namespace {

constexpr double speed_slack = 1e-6; ///< m/s, for rounding

/// Adds each row's class to `classes`, if that is given.
std::vector<DesignRules> read_guideline(const YamlValue& value, Words* classes) {
    constexpr Range lengths{10, 1e6};
    constexpr Range slopes{0.001, 0.5};
    const YamlMap guideline = value.map({"name", "longest_straight", "straight_time", "cross_slope", "rows"});
    const std::string name = guideline.required("name").text().value_or("");
    const auto straight_time = guideline["straight_time"].quantity(Dimension::time, {1, 3600});
    const auto straight =
        (guideline["straight_time"] ? guideline["longest_straight"] : guideline.required("longest_straight"))
            .quantity(Dimension::length, lengths);
    const Range cross_slope = guideline.required("cross_slope").interval(Dimension::number, slopes).value_or(slopes);
    if (guideline["rows"].is_empty())
        guideline["rows"].error("needs at least one row");

    std::vector<DesignRules> rows;
    for (const YamlValue& item : guideline.required("rows").items()) {
        const YamlMap row = item.map({"class", "speed", "radius", "clothoid", "gradient", "crest", "sag"});
        const auto length = [&](std::string_view key) {
            return row.required(key).quantity(Dimension::length, lengths).value_or(0);
        };
        const double speed = row.required("speed").quantity(Dimension::speed, limits::speed).value_or(0);
        if (speed > 0 && !rows.empty() && speed < rows.back().speed)
            row["speed"].error("the rows must be in the order of their speeds");
        if (classes != nullptr)
            classes->push_back(row.required("class").text().value_or(""));
        rows.push_back(
            {.name = fmt::format("{}, {}", name,
                                 classes != nullptr ? classes->back() : quantity_text(speed, Dimension::speed)),
             .speed = speed,
             .least_radius = length("radius"),
             .least_clothoid = length("clothoid"),
             .longest_straight = straight.value_or(straight_time.value_or(0) * speed),
             .steepest_gradient = row.required("gradient").quantity(Dimension::number, slopes).value_or(0),
             .least_crest = length("crest"),
             .least_sag = length("sag"),
             .least_cross_slope = cross_slope.low,
             .most_cross_slope = cross_slope.high});
    }
    return rows;
}

std::string compact(std::string_view motorway_class) {
    return upper_case(replaced(replaced(motorway_class, " ", ""), "_", ""));
}

} // namespace

DesignTable::DesignTable(ScenarioFiles& files) {
    std::vector<Diagnostic> diagnostics;
    const YamlMap table =
        read_yaml(files, "tables/design_rules.yaml", diagnostics).map({"rural", "motorway", "slow", "easing"});
    rural_ = read_guideline(table.required("rural"), nullptr);
    motorway_ = read_guideline(table.required("motorway"), &classes_);
    // A study keeps its own copy of the table. One from release 1 has neither of these, so its roads stay as they were.
    if (table["slow"])
        slow_ = read_guideline(table["slow"], nullptr);
    const YamlMap easing = table["easing"].map({"distance", "angle"});
    easing_ = {easing["distance"].quantity(Dimension::length, {0, 100}).value_or(0),
               easing["angle"].quantity(Dimension::angle, {0, 0.5}).value_or(0)};
    if (!diagnostics.empty())
        throw refusal_of(std::move(diagnostics));
}

const DesignRules& DesignTable::for_speed(double speed) const {
    for (const auto* rows : {&rural_, &motorway_})
        for (const DesignRules& row : *rows)
            if (speed <= row.speed + speed_slack)
                return row;
    return motorway_.back();
}

std::vector<DesignRules> DesignTable::rows_from(double speed) const {
    const auto suits = [&](const DesignRules& row) { return speed <= row.speed + speed_slack; };
    const auto slow = std::ranges::find_if(slow_, suits);
    std::vector<DesignRules> rows{slow != slow_.end() ? *slow : for_speed(speed)};
    for (const auto* list : {&rural_, &slow_})
        for (auto row = list->rbegin(); row != list->rend(); ++row)
            if (row->speed < rows.back().speed)
                rows.push_back(*row);
    return rows;
}

std::optional<DesignRules> DesignTable::chosen(const DesignChoice& choice, std::vector<Diagnostic>& diagnostics) const {
    if (choice.speed) {
        const DesignRules& row = for_speed(choice.speed->value);
        if (choice.speed->value > row.speed + speed_slack)
            add_warning(diagnostics, choice.speed->source,
                        fmt::format("design_speed: the guidelines end at {}, so those of {} are used",
                                    quantity_text(row.speed, Dimension::speed), row.name));
        return row;
    }
    if (!choice.motorway_class || choice.motorway_class->value.empty())
        return std::nullopt;
    const auto& [name, source] = *choice.motorway_class;
    if (const auto found = std::ranges::find(classes_, compact(name), compact); found != classes_.end())
        return motorway_[static_cast<std::size_t>(found - classes_.begin())];
    add_error(diagnostics, source,
              fmt::format("design_class: unknown class {}{}", in_quotes(name), spelling_hint(name, classes_)));
    return std::nullopt;
}

} // namespace roadloom
