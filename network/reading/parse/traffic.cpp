#include "network/reading/parse/sections.hpp"

namespace roadloom {
namespace {

FollowingChange read_following(const YamlMap& map) {
    return {map["model"].keyword<FollowingModel>({"idm", "mcgregor"}),
            map["stopping_distance"].quantity(Dimension::length, {10, 300})};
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
    return {map["density"].quantity(Dimension::number, {0, 200}).value_or(otherwise.density),
            map["trucks"].quantity(Dimension::number, {0, 1}).value_or(otherwise.trucks)};
}

FollowingChange read_traffic_action(const YamlValue& value) {
    const YamlMap map = value.map({"model", "stopping_distance"});
    if (map && !map["model"] && !map["stopping_distance"] && !map.has_stray_key())
        value.error("needs a stopping_distance or a model");
    return read_following(map);
}

} // namespace roadloom
