#include "network/reading/parse/sections.hpp"

namespace roadloom {
namespace {

FollowingChange read_following(const YamlMap& map) {
    return {map["model"].keyword<FollowingModel>({"idm", "mcgregor"}),
            map["stopping_distance"].quantity(Dimension::length, {10, 300})};
}

std::optional<double> read_density(const YamlValue& value) {
    if (value.is_text() && !value.is_empty() && value.text()->find_first_of("/%") != std::string::npos) {
        value.error("give the vehicles per km of lane as a bare number, such as 12");
        return std::nullopt;
    }
    return value.quantity(Dimension::number, {0, 200});
}

std::optional<double> read_share(const YamlValue& value) {
    const std::optional<double> share = value.quantity(Dimension::number, {0, 1e9});
    if (share > 1)
        value.error("a share is at most 100 %; write it as 15% or 0.15");
    return share;
}

} // namespace

TrafficMix read_traffic(const YamlValue& value, TrafficMix otherwise, Following* whole) {
    if (!value)
        return otherwise;
    if (value.is_empty() || value.is_word("none"))
        return {0, otherwise.trucks};
    const YamlMap map = value.map(whole != nullptr ? Words{"density", "trucks", "model", "stopping_distance"}
                                                   : Words{"density", "trucks"});
    if (whole != nullptr)
        *whole = read_following(map).applied_to(*whole);
    return {read_density(map["density"]).value_or(otherwise.density),
            read_share(map["trucks"]).value_or(otherwise.trucks)};
}

FollowingChange read_traffic_action(const YamlValue& value) {
    const YamlMap map = value.map({"model", "stopping_distance"});
    if (map && !map["model"] && !map["stopping_distance"] && !map.has_stray_key())
        value.error("needs a stopping_distance or a model");
    return read_following(map);
}

} // namespace roadloom
