#include "network/roads/road_sign.hpp"

#include <cmath>
#include <map>

namespace roadloom {

std::string limit_text(double speed) {
    const auto is_whole = [](double number) { return std::abs(number - std::round(number)) < 1e-6; };
    const double mph = speed / mile_per_hour;
    return std::to_string(std::lround(is_whole(mph) && !is_whole(3.6 * speed) ? mph : 3.6 * speed));
}

std::string sign_name(const RoadSign& sign) {
    return std::string(sign_kind_names.at(static_cast<std::size_t>(sign.kind))) +
           (sign.text.empty() ? "" : " " + sign.text);
}

std::optional<RoadSign> face_of(const MapSignal& signal) {
    static const std::map<std::string_view, SignKind> kinds{
        {"205", SignKind::give_way},      {"R1-2", SignKind::give_way},     {"206", SignKind::stop},
        {"R1-1", SignKind::stop},         {"306", SignKind::priority_road}, {"102", SignKind::crossroads},
        {"215", SignKind::anticlockwise}, {"274", SignKind::speed_limit},   {"R2-1", SignKind::speed_limit}};
    const auto known = kinds.find(signal.type);
    if (known == kinds.end())
        return signal.text.empty() ? std::nullopt : std::optional(RoadSign{SignKind::text, signal.text});
    if (known->second != SignKind::speed_limit)
        return RoadSign{known->second};
    if (!signal.value || *signal.value == 0 || *signal.value > 999)
        return std::nullopt;
    return RoadSign{SignKind::speed_limit,
                    signal.unit == "m/s" ? limit_text(*signal.value) : std::to_string(std::lround(*signal.value))};
}

} // namespace roadloom
