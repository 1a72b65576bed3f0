#include "network/roads/country.hpp"

namespace roadloom {

std::shared_ptr<const SignDesign> Country::sign_named(std::string_view sign) const {
    const auto found = signs.find(sign);
    return found != signs.end() ? found->second : nullptr;
}

std::shared_ptr<const SignDesign> Country::design_of(const RoadSign& sign) const {
    return sign.design || sign.kind == SignKind::text ? sign.design : sign_named(design_name(sign.kind));
}

bool Country::has(const RoadSign& sign) const {
    const auto design = design_of(sign);
    return design ? !design->parts.empty() : sign.kind == SignKind::text;
}

Vec2 Country::size_of(const RoadSign& sign) const {
    constexpr Vec2 text_board{1.8, 0.9};
    const auto design = design_of(sign);
    return design ? design->size : text_board;
}

SignCode Country::code_of(const RoadSign& sign) const {
    const auto design = design_of(sign);
    return design ? design->code : SignCode{code};
}

std::string_view Country::unit_of(double speed) const {
    return speed_unit == SpeedUnit::mph || (speed_unit == SpeedUnit::either && is_in_mph(speed)) ? "mph" : "km/h";
}

RoadSign Country::limit_sign(double speed) const {
    const double number = unit_of(speed) == "mph" ? speed / mile_per_hour : 3.6 * speed;
    return {.kind = SignKind::speed_limit, .text = std::to_string(std::lround(number)), .speed = speed};
}

double Country::signed_limit(double speed) const {
    return unit_of(speed) == "mph" ? std::round(speed / mile_per_hour) * mile_per_hour : std::round(3.6 * speed) / 3.6;
}

std::optional<RoadSign> Country::face_of(const MapSignal& signal) const {
    std::optional<RoadSign> face = roadloom::face_of(signal);
    if (name.empty() || signal.type == "-1")
        return face;
    if (face && face->kind == SignKind::speed_limit && !signal.unit.empty())
        return limit_sign(*signal.value * (signal.unit == "mph" ? mile_per_hour : signal.unit == "m/s" ? 1 : 1 / 3.6));
    if (face && face->kind != SignKind::text)
        return face;
    for (const auto& [sign, design] : signs)
        if (const SignCode& own = design->code; own.country == signal.country && own.type == signal.type &&
                                                (own.subtype == "-1" || own.subtype == signal.subtype))
            return RoadSign{.text = design->takes_text() ? signal.text : "", .design = design};
    return face;
}

} // namespace roadloom
