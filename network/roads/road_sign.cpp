#include "network/roads/road_sign.hpp"

#include "base/text.hpp"

#include <cmath>
#include <map>

namespace roadloom {

bool is_in_mph(double speed) {
    const auto is_whole = [](double number) { return std::abs(number - std::round(number)) < 1e-6; };
    return is_whole(speed / mile_per_hour) && !is_whole(3.6 * speed);
}

std::string limit_text(double speed) {
    return std::to_string(std::lround(is_in_mph(speed) ? speed / mile_per_hour : 3.6 * speed));
}

std::string design_name(SignKind kind) {
    if (kind == SignKind::anticlockwise || kind == SignKind::clockwise)
        return kind == SignKind::clockwise ? "roundabout_clockwise" : "roundabout_anticlockwise";
    return replaced(sign_kind_names.at(static_cast<std::size_t>(kind)), " ", "_");
}

std::string sign_name(const RoadSign& sign) {
    const std::string name = sign.design && sign.kind == SignKind::text
                                 ? replaced(sign.design->name, "_", " ")
                                 : std::string(sign_kind_names.at(static_cast<std::size_t>(sign.kind)));
    return sign.text.empty() ? name : name + " " + sign.text;
}

std::optional<RoadSign> face_of(const MapSignal& signal) {
    static const std::map<std::string_view, SignKind> kinds{
        {"205", SignKind::give_way},      {"R1-2", SignKind::give_way},     {"206", SignKind::stop},
        {"R1-1", SignKind::stop},         {"306", SignKind::priority_road}, {"102", SignKind::crossroads},
        {"215", SignKind::anticlockwise}, {"274", SignKind::speed_limit},   {"R2-1", SignKind::speed_limit}};
    static const std::map<std::string_view, SignKind> british{{"602", SignKind::give_way},
                                                              {"601.1", SignKind::stop},
                                                              {"504.1", SignKind::crossroads},
                                                              {"510", SignKind::anticlockwise},
                                                              {"670", SignKind::speed_limit}};
    const auto& catalogue = signal.country == "GB" && british.contains(signal.type) ? british : kinds;
    const auto known = catalogue.find(signal.type);
    if (known == catalogue.end())
        return signal.text.empty() ? std::nullopt : std::optional(RoadSign{SignKind::text, signal.text});
    if (known->second != SignKind::speed_limit)
        return RoadSign{known->second};
    if (!signal.value || *signal.value == 0 || *signal.value > 999)
        return std::nullopt;
    return RoadSign{SignKind::speed_limit,
                    signal.unit == "m/s" ? limit_text(*signal.value) : std::to_string(std::lround(*signal.value))};
}

} // namespace roadloom
