#include "experiment/actors/speed_profile.hpp"

#include "traffic_gpu/vehicles/kernels/following.hpp"

namespace roadloom::traffic {
namespace {

constexpr double profile_spacing = 25;    // m between samples, at most
constexpr double usual_speeding_up = 1.5; // m/s^2
constexpr Range profile_speeds{1, 70};    // m/s; a map may have no limit

} // namespace

SpeedProfile::SpeedProfile(const LaneNetwork& network, const LaneChain& chain, std::span<const Leg> legs, double share,
                           double top) {
    samples_.clear();
    const auto add = [&](double along, double speed) {
        if (samples_.empty() || along > samples_.back().along)
            samples_.push_back({along, profile_speeds.clamp(std::min(share * speed, top))});
    };
    for (const auto& [index, start] : chain.links()) {
        const FlatLane& lane = network.lanes()[index];
        const int count = 1 + static_cast<int>(lane.length / profile_spacing) + (lane.is_plain() ? 0 : 2);
        for (int i = 0; i < count; ++i) {
            const float s = lane.length * static_cast<float>(i) / static_cast<float>(count);
            add(start + s, traffic::speed_at(network.arrays(), lane, s));
        }
    }
    double end = chain.extent().high;
    for (const Leg& leg : legs) {
        add(end + leg.length / 10, leg.speed);
        end += leg.length;
        add(end - leg.length / 10, leg.speed);
    }

    const auto hold_within = [](Sample& sample, const Sample& other, double rate) {
        sample.speed =
            std::min(sample.speed, std::sqrt(squared(other.speed) + 2 * rate * std::abs(sample.along - other.along)));
    };
    for (std::size_t i = samples_.size() - 1; i > 0; --i)
        hold_within(samples_[i - 1], samples_[i], easy_braking);
    for (std::size_t i = 1; i < samples_.size(); ++i) {
        Sample& sample = samples_[i];
        const Sample& before = samples_[i - 1];
        hold_within(sample, before, usual_speeding_up);
        sample.time = before.time + 2 * (sample.along - before.along) / (sample.speed + before.speed);
    }
}

double SpeedProfile::look_up(double Sample::*given, double value, double Sample::*wanted,
                             double (*slope)(const Sample&)) const {
    const auto after = std::ranges::upper_bound(samples_, value, {}, given);
    if (after == samples_.begin() || after == samples_.end()) {
        const Sample& last = after == samples_.begin() ? samples_.front() : samples_.back();
        return last.*wanted + (value - last.*given) * slope(last);
    }
    const Sample& low = *std::prev(after);
    const Sample& high = *after;
    return std::lerp(low.*wanted, high.*wanted, (value - low.*given) / (high.*given - low.*given));
}

double SpeedProfile::speed_at(double along) const {
    return look_up(&Sample::along, along, &Sample::speed, [](const Sample&) { return 0.0; });
}

double SpeedProfile::time_at(double along) const {
    return look_up(&Sample::along, along, &Sample::time, [](const Sample& last) { return 1 / last.speed; });
}

double SpeedProfile::place_after(double from, double seconds) const {
    return look_up(&Sample::time, time_at(from) + seconds, &Sample::along,
                   [](const Sample& last) { return last.speed; });
}

} // namespace roadloom::traffic
