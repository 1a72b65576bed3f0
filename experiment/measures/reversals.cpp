#include "experiment/measures/reversals.hpp"

#include "base/vector.hpp"

namespace roadloom {

Reversals::Reversals(double rate) {
    // The bilinear transform, prewarped to the cut-off.
    const double k = std::tan(pi * cut_off / rate);
    const double scale = 1 / (1 + std::numbers::sqrt2 * k + k * k);
    gain_ = k * k * scale;
    feedback_ = {2 * (k * k - 1) * scale, (1 - std::numbers::sqrt2 * k + k * k) * scale};
}

double Reversals::filtered(double angle) {
    const double output = gain_ * angle + memory_[0];
    memory_ = {2 * gain_ * angle - feedback_[0] * output + memory_[1], gain_ * angle - feedback_[1] * output};
    return output;
}

void Reversals::rest_at(double angle) {
    memory_ = {(1 - gain_) * angle, (gain_ - feedback_[1]) * angle};
    extremes_ = {angle, angle};
}

std::vector<bool> Reversals::of_record(std::vector<double> angles, double rate) {
    if (angles.empty())
        return {};
    Reversals reversals(rate);
    for (int pass = 0; pass < 2; ++pass) {
        reversals.rest_at(angles.front());
        for (double& angle : angles)
            angle = reversals.filtered(angle);
        std::ranges::reverse(angles);
    }
    reversals.rest_at(angles.front());
    std::vector<bool> swings(angles.size());
    for (std::size_t index = 0; index < angles.size(); ++index)
        swings[index] = reversals.outgrows_gap(angles[index]);
    return swings;
}

bool Reversals::outgrows_gap(double now) {
    constexpr double gap = gap_degrees * pi / 180;
    extremes_ = extremes_.including(now);
    const bool rises = swing_ <= 0 && now > extremes_.low + gap;
    const bool falls = swing_ >= 0 && now < extremes_.high - gap;
    if (!rises && !falls)
        return false;
    swing_ = rises ? 1 : -1;
    extremes_ = {now, now};
    return true;
}

} // namespace roadloom
