// What changes in the world without moving: weather and lights. It is stepped here, and read from the frame.
#pragma once

#include "experiment/world/weather_timeline.hpp"
#include "instantiation/roadside/signals.hpp"

namespace roadloom {

class WorldState {
public:
    explicit WorldState(const Weather& first) : weather_(first) {}

    /// As a rule asks. Its fog stays when the driver leaves a node that has its own.
    void change(const WeatherChange& change, double time) {
        weather_.change(change, time);
        if (change.fog)
            fog_outside_.reset();
    }

    /// A node's own fog holds while the driver is on it. Returns the change that entering this piece has begun.
    std::optional<WeatherChange> enter(const Piece& piece, double time, double over) {
        const std::optional<double> range = piece.reading(NodeParameter::Target::fog);
        const double before = weather_.final_fog();
        const double outside = fog_outside_.value_or(before);
        const WeatherChange change{.fog = !range ? outside : *range > 0 ? 1 / *range : 0, .over = over};
        fog_outside_ = range ? std::optional(outside) : std::nullopt;
        if (change.fog == before)
            return std::nullopt;
        weather_.change(change, time);
        return change;
    }

    Weather weather(double time) const { return weather_.at(time); }
    const SignalAspects& signals(const World& world, double time, std::span<const SetLight> set) {
        return signals_.at(world, time, set);
    }

private:
    WeatherTimeline weather_;
    std::optional<double> fog_outside_; // 1/m, while a node's own fog holds
    SignalControl signals_;
};

} // namespace roadloom
