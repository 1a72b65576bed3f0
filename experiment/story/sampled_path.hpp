// A trajectory as it lies in the world: short chords, with the headings and times at their ends.
#pragma once

#include "base/vector.hpp"

#include <optional>
#include <span>
#include <vector>

namespace roadloom {

struct PathSample {
    Vec3 position;                ///< m; its height only picks one of several surfaces
    double tangent = 0;           ///< rad
    std::optional<double> facing; ///< rad, where the trajectory says how an entity is turned
    std::optional<double> time;   ///< s
    double s = 0;                 ///< m along the path
};

/// A vertex or a control point.
struct PathVertex {
    Vec3 position;
    std::optional<double> heading; ///< rad
    std::optional<double> time;    ///< s
    double weight = 1;
};

class SampledPath {
public:
    /// At least one sample. Their `s` is set here.
    explicit SampledPath(std::vector<PathSample> samples);

    double length() const { return samples_.back().s; }
    /// Whether every sample has a time.
    bool is_timed() const { return is_timed_; }
    double first_time() const { return samples_.front().time.value_or(0); }
    double last_time() const { return samples_.back().time.value_or(0); }

    /// Both keep to the path's ends.
    PathSample at(double s) const;
    PathSample at_time(double time) const;
    /// The s of its point that is nearest, from `from` on. Beyond its ends it runs straight on.
    double nearest(Vec2 point, double from) const;

private:
    std::vector<PathSample> samples_;
    bool is_timed_ = true;
};

/// These take at least one vertex. A curve gets at most about `most` samples.
std::vector<PathSample> polyline_samples(std::span<const PathVertex> vertices);
/// Through the vertices, and along their headings where they have one.
std::vector<PathSample> smooth_samples(std::span<const PathVertex> vertices, std::size_t most);
/// The control polygon, where the knots do not fit.
std::vector<PathSample> nurbs_samples(std::span<const PathVertex> points, std::span<const double> knots,
                                      std::size_t most);
/// Curvatures in 1/m, over `length` m. The first sample is `start`.
std::vector<PathSample> clothoid_samples(const PathSample& start, double from_curvature, double to_curvature,
                                         double length, std::size_t most);

} // namespace roadloom
