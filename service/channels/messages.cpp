#include "service/channels/messages.hpp"

#include "records/packing/checked_numbers.hpp"

namespace roadloom::channels {
namespace {

/// Packing and unpacking both use this list.
std::vector<double*> fields_at(Vec3& place, Axes& axes, ScreenBox& window, std::vector<double*> fields) {
    for (Vec3* each : {&place, &axes.forward, &axes.left, &axes.up})
        fields.insert(fields.end(), {&each->x, &each->y, &each->z});
    fields.insert(fields.end(), {&window.x.low, &window.x.high, &window.y.low, &window.y.high});
    return fields;
}

std::vector<double*> members_of(Rig& rig) {
    std::vector fields{&rig.eye.x, &rig.eye.y, &rig.eye.z};
    for (Screen& screen : rig.screens)
        std::ranges::copy(fields_at(screen.centre, screen.axes, screen.window, {&screen.size.x, &screen.size.y}),
                          std::back_inserter(fields));
    for (Mirror& mirror : rig.mirrors)
        std::ranges::copy(fields_at(mirror.eye, mirror.axes, mirror.window, {&mirror.aspect, &mirror.angle}),
                          std::back_inserter(fields));
    return fields;
}

} // namespace

Json packed_rig(Rig rig) {
    Json json{{"screens", Json::array()},
              {"mirrors", rig.mirrors.size()},
              {"speedometer", static_cast<int>(rig.speedometer)},
              {"has_local_unit", rig.has_local_unit}};
    for (const Screen& screen : rig.screens)
        json["screens"].push_back(screen.name);
    for (const double* field : members_of(rig))
        json["numbers"].push_back(*field);
    return json;
}

Rig unpacked_rig(const Json& json) {
    const Json& numbers = json.at("numbers");
    Rig rig{.mirrors = std::vector<Mirror>(std::min(checked_whole<std::size_t>(json.at("mirrors")), numbers.size())),
            .speedometer = static_cast<Speedometer>(std::clamp(checked_whole<int>(json.at("speedometer")), 0, 2)),
            .has_local_unit = json.value("has_local_unit", false)};
    for (const Json& name : json.at("screens"))
        rig.screens.push_back({.name = name});
    std::size_t index = 0;
    for (double* field : members_of(rig))
        *field = checked_real(numbers.at(index++));
    return rig;
}

} // namespace roadloom::channels
