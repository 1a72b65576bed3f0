#pragma once

#include <vector>

namespace roadloom {

/// a + b u + c u^2 + d u^3 with u = s - start, valid from its start to the next one's.
struct Cubic {
    double start = 0; ///< m along the road
    double a = 0;
    double b = 0;
    double c = 0;
    double d = 0;
};

struct ProfileSample {
    double value = 0;
    double slope = 0; ///< per m of s
};

/// A quantity along a road, as piecewise cubics. It is zero before the first one.
class Profile {
public:
    Profile() = default;
    explicit Profile(double constant);
    /// The cubics are sorted by start.
    explicit Profile(std::vector<Cubic> cubics);

    ProfileSample at(double s) const;
    const std::vector<Cubic>& cubics() const { return cubics_; }

private:
    std::vector<Cubic> cubics_;
};

} // namespace roadloom
