#pragma once

#include "base/range.hpp"
#include "scenario/model/weather.hpp"

#include <cmath>

namespace roadloom {

/// The weather over time. Fog and the time of day each follow their own last change.
class WeatherTimeline {
public:
    explicit WeatherTimeline(const Weather& first)
        : clock_{first.time_of_day, first.time_of_day}, fog_{first.fog, first.fog}, headlights_(first.headlights) {}

    /// `time` in s.
    void change(const WeatherChange& change, double time) {
        const Weather now = at(time);
        const Range during{time, time + change.over};
        if (change.time_of_day) // the shorter way round the clock
            clock_ = {now.time_of_day,
                      now.time_of_day + std::remainder(*change.time_of_day - now.time_of_day, seconds_a_day), during};
        if (change.fog)
            fog_ = {now.fog, *change.fog, during};
        headlights_ = change.headlights.value_or(headlights_);
    }

    Weather at(double time) const {
        return {std::fmod(clock_.at(time) + seconds_a_day, seconds_a_day), fog_.at(time), headlights_};
    }

    /// 1/m, once its last change is over.
    double final_fog() const { return fog_.to; }

private:
    struct Ramp {
        double from = 0;
        double to = 0;
        Range during; ///< s

        double at(double time) const {
            return time >= during.high ? to : std::lerp(from, to, (time - during.low) / during.size());
        }
    };

    Ramp clock_;
    Ramp fog_;
    Headlights headlights_;
};

} // namespace roadloom
