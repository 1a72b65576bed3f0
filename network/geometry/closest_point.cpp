// ReferenceLine::closest and follow. Branch and bound isolates each minimum of the distance. Quadratic minimisation
// and then Newton's method find it (Wang, Kearney and Atkinson, 2002).
#include "base/assert.hpp"
#include "network/geometry/reference_line.hpp"

#include <limits>

namespace roadloom {
namespace {

constexpr double tolerance = 1e-9; ///< m of s

/// The wanted point as seen from one place on the line.
struct Probe {
    double s = 0;
    double ahead = 0; ///< m along the tangent; the distance falls with s while this is positive
    double left = 0;  ///< m
    double curvature = 0;

    double squared_distance() const { return ahead * ahead + left * left; }
    /// The second derivative of half the squared distance.
    double convexity() const { return 1 - curvature * left; }
    Foot foot() const { return {s, left, std::sqrt(squared_distance())}; }
};

Probe probe(const Segment& segment, double s, Vec2 point) {
    const LinePoint here = segment.at(s);
    const Vec2 offset = point - here.position;
    return {s, dot(here.tangent, offset), cross(here.tangent, offset), here.curvature};
}

/// The minimum between `low`, which has the point ahead, and `high`, which has it behind.
Probe minimum_between(const Segment& segment, Probe low, Probe high, Vec2 point) {
    ROADLOOM_ASSERT(low.s <= high.s && low.ahead > 0 && high.ahead < 0);
    // The vertex of the parabola that has the squared distance's slopes at both ends.
    double s = low.s + (high.s - low.s) * low.ahead / (low.ahead - high.ahead);
    Probe here;
    for (int step = 0; step < 60; ++step) {
        here = probe(segment, s, point);
        (here.ahead > 0 ? low : high) = here;
        if (std::abs(here.ahead) <= tolerance * std::abs(here.convexity()) || high.s - low.s < tolerance)
            break;
        s += here.ahead / here.convexity();
        if (!(low.s < s && s < high.s))
            s = (low.s + high.s) / 2;
    }
    return here;
}

/// The s of the foot on a straight's whole line, or of the first foot on an arc's circle from `from` on.
double foot_on_circle(const Probe& from) {
    if (from.curvature == 0)
        return from.s + from.ahead;
    const double bend = std::abs(from.curvature);
    const double turn = std::atan2(bend * from.ahead, from.convexity());
    return from.s + (turn < 0 ? turn + 2 * pi : turn) / bend;
}

class Search {
public:
    Search(std::span<const Segment> segments, Vec2 point, Range s) : segments_(segments), point_(point), s_(s) {}

    /// Searches the segments from `first` to `last`, both included.
    void among(std::size_t first, std::size_t last) {
        if (first == last)
            return within(segments_[first]);
        const std::size_t middle = (first + last) / 2;
        struct Half {
            double least;
            std::size_t first;
            std::size_t last;
        };
        Half nearer{least_distance(first, middle), first, middle};
        Half further{least_distance(middle + 1, last), middle + 1, last};
        if (further.least < nearer.least)
            std::swap(nearer, further);
        for (const Half& half : {nearer, further})
            if (half.least * half.least <= best_.squared_distance())
                among(half.first, half.last);
    }

    Foot result() const { return best_.foot(); }

private:
    /// A curve lies in the ellipse that has its ends as foci, and so within the minor half axis of its chord.
    double least_distance(std::size_t first, std::size_t last) const {
        const Vec2 from = segments_[first].start.position;
        const Segment& closing = segments_[last];
        const Vec2 to =
            last + 1 < segments_.size() ? segments_[last + 1].start.position : closing.at(closing.s.high).position;
        const Vec2 chord = to - from;
        const double span = dot(chord, chord);
        const double length = closing.s.high - segments_[first].s.low;
        const double share = span > 0 ? std::clamp(dot(point_ - from, chord) / span, 0.0, 1.0) : 0;
        const double bulge = std::sqrt(std::max(0.0, length * length - span)) / 2;
        return std::max(0.0, distance(point_, from + share * chord) - bulge);
    }

    void within(const Segment& segment) {
        const Probe low = probe(segment, segment.s.clamp(s_.low), point_);
        const Probe high = probe(segment, segment.s.clamp(s_.high), point_);
        offer(low);
        offer(high);
        if (segment.shape == Segment::Shape::clothoid || segment.shape == Segment::Shape::cubic)
            return between(segment, low, high, most_halvings);
        if (const double s = foot_on_circle(low); low.s < s && s < high.s)
            offer(probe(segment, s, point_));
    }

    /// Halves the range until the distance is known to be convex or concave over it.
    void between(const Segment& segment, const Probe& low, const Probe& high, int halvings) {
        if (halvings > 0 && may_inflect(low, high)) {
            const Probe middle = probe(segment, (low.s + high.s) / 2, point_);
            offer(middle);
            between(segment, low, middle, halvings - 1);
            between(segment, middle, high, halvings - 1);
        } else if (low.ahead > 0 && high.ahead < 0) {
            offer(minimum_between(segment, low, high, point_));
        }
    }

    /// Whether the convexity may be zero in between, where the curvature is monotone.
    static bool may_inflect(const Probe& low, const Probe& high) {
        const double length = high.s - low.s;
        const double turn = std::max(std::abs(low.curvature), std::abs(high.curvature)) * length;
        const double most_ahead = std::abs(low.ahead) + length + turn * (std::sqrt(low.squared_distance()) + length);
        const double drift = turn * most_ahead;
        const auto [least, most] =
            std::minmax({low.curvature * (low.left - drift), low.curvature * (low.left + drift),
                         high.curvature * (low.left - drift), high.curvature * (low.left + drift)});
        return least <= 1 && 1 <= most;
    }

    /// Within rounding of the distance, the place that is more nearly square to the point is the better one.
    void offer(const Probe& candidate) {
        const double gain = best_.squared_distance() - candidate.squared_distance();
        const double rounding = 1e-13 * candidate.squared_distance();
        if (gain > rounding || (gain >= -rounding && std::abs(candidate.ahead) < std::abs(best_.ahead)))
            best_ = candidate;
    }

    static constexpr int most_halvings = 10;

    std::span<const Segment> segments_;
    Vec2 point_;
    Range s_;
    Probe best_{s_.low, std::numeric_limits<double>::infinity()};
};

} // namespace

Foot ReferenceLine::closest(Vec2 point, Range s) const {
    s.high = std::max(s.low, s.high);
    Search search(segments_, point, s);
    search.among(index_at(s.low), index_at(s.high));
    return search.result();
}

Foot ReferenceLine::follow(Vec2 point, double s_hint) const {
    std::size_t index = index_at(s_hint);
    Probe here = probe(segments_[index], segments_[index].s.clamp(s_hint), point);
    const bool forward = here.ahead > 0;
    const double way = forward ? 1 : -1;
    while (way * here.ahead > tolerance) {
        const Segment& segment = segments_[index];
        if (here.s == (forward ? segment.s.high : segment.s.low)) {
            if (index == (forward ? segments_.size() - 1 : 0))
                break;
            index = forward ? index + 1 : index - 1;
            here = probe(segments_[index], segments_[index].s.clamp(here.s), point);
            continue;
        }
        // A little more than Newton's step, so that it brackets the minimum, but too short to pass a bend.
        double step = 1.01 * way * here.ahead / std::max(here.convexity(), 0.01) + 1e-6;
        if (step * std::abs(here.curvature) > Segment::most_turn)
            step = Segment::most_turn / std::abs(here.curvature);
        const Probe next = probe(segment, segment.s.clamp(here.s + way * step), point);
        if (way * next.ahead < 0)
            return minimum_between(segment, forward ? here : next, forward ? next : here, point).foot();
        if (next.s == here.s)
            break;
        here = next;
    }
    return here.foot();
}

} // namespace roadloom
