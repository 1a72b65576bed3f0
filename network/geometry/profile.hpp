#pragma once

#include "base/range.hpp"

#include <span>
#include <vector>

namespace roadloom {

struct ProfilePoint {
    double s = 0; ///< m
    double value = 0;
};

struct ProfileSample {
    double value = 0;
    double slope = 0; ///< per m of s
};

/// a + b u + c u^2 + d u^3 with u = s - start, valid from its start to the next one's.
struct Cubic {
    double start = 0; ///< m along the road
    double a = 0;
    double b = 0;
    double c = 0;
    double d = 0;

    ProfileSample at(double s) const {
        const double u = s - start;
        return {a + u * (b + u * (c + u * d)), b + u * (2 * c + u * 3 * d)};
    }
    /// The same polynomial, written from another start.
    Cubic from(double s) const;
};

/// The cubic with these values and slopes at the ends of a range of s.
Cubic hermite(Range s, ProfileSample first, ProfileSample last);

/// A quantity along a road, as piecewise cubics. It is zero before the first one.
class Profile {
public:
    Profile() = default;
    explicit Profile(double constant);
    /// The cubics are sorted by start.
    explicit Profile(std::vector<Cubic> cubics);

    ProfileSample at(double s) const {
        if (cubics_.empty())
            return {};
        return cubics_.size() == 1 && s >= cubics_[0].start ? cubics_[0].at(s) : search(s);
    }
    const std::vector<Cubic>& cubics() const { return cubics_; }

    /// The least and the greatest value over a range of s.
    Range bounds(Range s) const;
    /// The cubics that hold over a range of s, the first written from its start.
    std::vector<Cubic> over(Range s) const;

private:
    ProfileSample search(double s) const;

    std::vector<Cubic> cubics_;
};

/// first + factor * second
Profile weighted_sum(const Profile& first, const Profile& second, double factor);

/// A smooth profile from s = 0 that passes through the points and never overshoots them. It is level at the first
/// and the last point, and holds their values beyond. The points' s rises strictly.
Profile monotone_profile(std::span<const ProfilePoint> points);

} // namespace roadloom
