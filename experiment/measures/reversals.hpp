#pragma once

#include "base/range.hpp"

#include <array>
#include <vector>

namespace roadloom {

/// Finds steering reversals: swings of the low-passed wheel angle that are larger than a gap.
class Reversals {
public:
    static constexpr double cut_off = 0.6; ///< Hz, of a second-order Butterworth filter
    static constexpr double gap_degrees = 3;

    /// `rate` is in samples per s. The wheel starts at the centre.
    explicit Reversals(double rate);

    /// Takes the next angle, rad. True once for each swing, as it outgrows the gap.
    bool add(double angle) { return outgrows_gap(filtered(angle)); }

    /// The same for a whole record, filtered forward and backward so that nothing is delayed.
    static std::vector<bool> of_record(std::vector<double> angles, double rate);

private:
    /// As if the wheel had always stood there.
    void rest_at(double angle);
    bool outgrows_gap(double now);
    double filtered(double angle);

    double gain_;
    std::array<double, 2> feedback_;
    std::array<double, 2> memory_{};
    Range extremes_; // rad, since the last swing
    int swing_ = 0;  // the last one's sign
};

} // namespace roadloom
