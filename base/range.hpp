#pragma once

#include <algorithm>

namespace roadloom {

/// A closed interval of numbers.
struct Range {
    double low = 0;
    double high = 0;

    double size() const { return high - low; }
    double middle() const { return (low + high) / 2; }
    bool contains(double value) const { return low <= value && value <= high; }
    double clamp(double value) const { return std::clamp(value, low, high); }

    /// The common part; its size is negative where there is none.
    Range within(Range other) const { return {std::max(low, other.low), std::min(high, other.high)}; }
    Range including(double value) const { return {std::min(low, value), std::max(high, value)}; }
    Range widened(double margin) const { return {low - margin, high + margin}; }

    friend bool operator==(Range, Range) = default;
};

/// 3u^2 - 2u^3, held at 0 below u = 0 and at 1 above u = 1.
inline double smoothstep(double u) {
    u = std::clamp(u, 0.0, 1.0);
    return u * u * (3 - 2 * u);
}

} // namespace roadloom
