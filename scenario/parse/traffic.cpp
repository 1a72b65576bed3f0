#include "scenario/parse/sections.hpp"

namespace roadloom {
namespace {

FollowingChange read_following(const YamlMap& map) {
    return {map["model"].keyword<FollowingModel>({"idm", "mcgregor"}),
            map["stopping_distance"].quantity(Dimension::length, {10, 300})};
}

std::optional<double> read_density(const YamlValue& value, NumberReader& numbers) {
    if (!numbers.is_formula(value) && value.as_text().value_or("").find_first_of("/%") != std::string::npos) {
        value.error("give the vehicles per km of lane as a bare number, such as 12");
        return std::nullopt;
    }
    const std::optional<double> density =
        numbers.of_node(value, Dimension::number, {0, 200}, NodeParameter::Target::density);
    if (density > 135)
        value.warning("only about 130 vehicles fit into a km of lane, so there will be no more");
    return density;
}

std::optional<double> read_share(const YamlValue& value, NumberReader& numbers) {
    if (numbers.is_formula(value))
        return numbers.of_node(value, Dimension::number, {0, 1}, NodeParameter::Target::trucks);
    const std::optional<double> share = value.quantity(Dimension::number, {0, 1e9});
    if (share > 1)
        value.error("a share is at most 100 %; write it as 15% or 0.15");
    return share;
}

} // namespace

TrafficDescription read_traffic(const YamlValue& value, TrafficDescription otherwise, NumberReader& numbers,
                                Following* whole) {
    if (!value)
        return otherwise;
    if (value.is_empty() || value.is_word("none"))
        return {{0, otherwise.mix.trucks}};
    const YamlMap map = value.map(whole != nullptr ? Words{"density", "trucks", "model", "stopping_distance"}
                                                   : Words{"density", "trucks"});
    if (whole != nullptr)
        *whole = read_following(map).applied_to(*whole);
    TrafficDescription traffic{{read_density(map["density"], numbers).value_or(otherwise.mix.density),
                                read_share(map["trucks"], numbers).value_or(otherwise.mix.trucks)},
                               numbers.take()};
    for (NodeParameter& formula : otherwise.formulas)
        if (!map[formula.target == NodeParameter::Target::density ? "density" : "trucks"])
            traffic.formulas.push_back(std::move(formula));
    return traffic;
}

FollowingChange read_traffic_action(const YamlValue& value) {
    const YamlMap map = value.map({"model", "stopping_distance"});
    if (map && !map["model"] && !map["stopping_distance"] && !map.has_stray_key())
        value.error("needs a stopping_distance or a model");
    return read_following(map);
}

} // namespace roadloom
