#include "experiment/drivers/driver_style.hpp"

#include "base/text.hpp"
#include "base/vector.hpp"

#include <array>

namespace roadloom {

DriverStyle DriverStyle::of_participant(std::uint64_t seed, std::uint64_t participant) {
    const Key key = Key(seed).with("participant").with(participant);
    // The mean of two draws, so that the extremes are rare.
    const auto trait = [&](std::string_view name, Range range) {
        return (key.with(name).within(range) + key.with(name).with(1).within(range)) / 2;
    };
    return {.speed = trait("speed", {0.8, 1.15}),
            .sway = trait("sway", {0.08, 0.36}),
            .fatigue = trait("fatigue", {0, 2}),
            .reaction = trait("reaction", {0.5, 1.7}),
            .obedience = trait("obedience", {0.5, 1}),
            .critical_gap = trait("critical gap", {4, 8}),
            .key = key};
}

double DriverStyle::aim_offset(double time) const {
    // Periods in s, and amplitudes whose squares add up to 2: slow drifts, and the quick corrections of a hand.
    constexpr std::array<std::pair<double, double>, 5> waves{
        {{37, 0.8}, {19, 0.9}, {11, 0.65}, {5.3, 0.33}, {3.1, 0.14}}};
    double sum = 0;
    for (std::size_t index = 0; index < waves.size(); ++index) {
        const Key own = key.with(index);
        sum += waves[index].second *
               std::sin(2 * pi * (time / (waves[index].first * own.between(0.85, 1.15)) + own.with(1).unit()));
    }
    return sway * (1 + fatigue * std::min(time / 3600, 2.0)) * sum;
}

double DriverStyle::reaction_at(std::uint64_t step) const {
    return reaction * key.with("event").with(step).between(0.75, 1.25);
}

std::optional<double> DriverStyle::sign_reaction_at(std::uint64_t step, bool has_task) const {
    constexpr double expected_share = 0.5; // of the reaction time to a surprise
    constexpr Range task_costs{1.2, 2.2};  // times as long
    constexpr double overlooked_share = 0.04;
    const Key own = key.with("lane sign").with(step);
    if (has_task && reaction > 0 && own.with("overlooked").unit() < overlooked_share)
        return std::nullopt;
    return expected_share * reaction_at(step) * (has_task ? own.within(task_costs) : 1);
}

std::optional<std::string> DriverStyle::turn_heeded(const std::string& message, std::uint64_t step) const {
    if (key.with("message").with(step).unit() >= obedience)
        return std::nullopt;
    const std::string text = lower_case(message);
    for (std::string_view rest = text; !rest.empty();) {
        const std::string_view word = leading_name(rest);
        for (const auto& [english, german] :
             {std::pair{"left", "links"}, {"right", "rechts"}, {"straight", "geradeaus"}})
            if (word == english || word == german)
                return english;
        word.empty() ? static_cast<void>(take_character(rest)) : rest.remove_prefix(word.size());
    }
    return std::nullopt;
}

} // namespace roadloom
