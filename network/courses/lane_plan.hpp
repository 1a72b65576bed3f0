// How a course's lanes change along it. The plan holds for any length, and each piece lays it out for its own.
#pragma once

#include "network/geometry/profile.hpp"
#include "network/roads/road_mark.hpp"

#include <array>
#include <cmath>
#include <optional>
#include <vector>

namespace roadloom {

/// Where a change holds on one piece, m of s. An end is infinite where the change lasts to the port.
struct ChangeExtent {
    Range full;
    Range tapered; ///< with its tapers; empty where the piece has no room for the change

    bool is_empty() const { return tapered.size() <= 0; }
    /// From 0 outside the tapers to 1 where it holds in full.
    ProfileSample share(double s) const;
};

/// Where a change holds in full, m from BEGIN, or back from END where negative.
struct ChangeSpan {
    double from = 0;
    double to = HUGE_VAL;
    std::array<double, 2> tapers{}; ///< m before `from` and after `to`

    bool holds_at_begin() const { return from == 0; }
    bool holds_at_end() const { return std::isinf(to); }
    /// On a piece that is too short, a change gives way so that both ports keep their lanes.
    ChangeExtent on(double length) const;
};

/// A strip of the cross section, or one that a change adds.
struct PlannedStrip : Strip {
    Side side = Side::right;
    std::optional<ChangeSpan> added{};
    bool is_bus_bay = false;
};

enum class Overtaking { never, by_sight };

/// What differs over one span. Widths and the shift follow the tapers. Lines and barriers hold over the tapers too,
/// limits and bans only between them. A later change overrides an earlier one, but the lowest limit holds.
struct LaneChange {
    ChangeSpan span;
    Sides<bool> sides{true, true};
    std::vector<std::size_t> strips{}; ///< indices into LanePlan::strips; none for all that suit on `sides`
    bool removes = false;
    std::optional<double> width{};       ///< m; suits driving lanes
    double shift = 0;                    ///< m to the left, of all lanes
    std::optional<double> speed_limit{}; ///< m/s
    std::optional<Marking> marking{};    ///< of the outer line; suits the lines between driving lanes
    std::optional<Marking> centre_marking{};
    std::optional<MarkColour> colour{}; ///< of the outer line, and without `strips` of the centre line too
    std::optional<Barrier> barrier{};   ///< suits the outermost strip
    std::optional<Overtaking> overtaking{};
    std::optional<double> sight{}; ///< m that overtaking needs, in place of the limit's
    double clearance = 0;          ///< m beside the road's edges over which the view is free
};

enum class BayLayout { parallel, perpendicular };

inline constexpr double least_parallel_bay = 1.8;      ///< m across the road
inline constexpr double least_perpendicular_bay = 4.3; ///< m

/// The parking strip of one side is marked out in bays.
struct ParkingRow {
    ChangeSpan span;
    Side side = Side::right;
    BayLayout layout = BayLayout::parallel;
    double occupancy = 0; ///< the share of bays with a car

    /// m of s from bay to bay.
    double pitch() const { return layout == BayLayout::parallel ? 5.75 : 2.5; }
    double least_width() const { return layout == BayLayout::parallel ? least_parallel_bay : least_perpendicular_bay; }
};

struct PlannedBusStop {
    ChangeSpan span;
    Side side = Side::right;
};

struct LanePlan {
    std::vector<PlannedStrip> strips;
    Sides<std::vector<std::size_t>> order; ///< of the strips, from the centre outward
    std::vector<LaneChange> changes;
    std::vector<ParkingRow> parking;
    std::vector<PlannedBusStop> bus_stops;
    std::vector<Range> no_parking; ///< m of s without bays, on both sides
    double half_width = 0;         ///< m from the reference line to the furthest edge, at the course's first length

    bool changes_anything() const { return !changes.empty(); }
    /// m, over the s of a piece of that length; 0 where the strip is not there.
    Profile width_of(std::size_t strip, double length) const;
    /// Where it has a width, sorted.
    std::vector<Range> ranges_of(std::size_t strip, double length) const;
    /// Those that have a width at s, from the centre outward.
    std::vector<std::size_t> strips_at(Side side, double s, double length) const;
    std::optional<std::size_t> strip_at(int lane_id, double s, double length) const;
    /// m to the left.
    Profile shift(double length) const;
    /// m/s in steps, and 0 where no change sets one. Without a strip, what holds for the whole side.
    Profile limits(Side side, std::optional<std::size_t> strip, double length) const;
    std::optional<double> limit_at(Side side, double s, double length) const;
};

/// Whether a change is meant for a strip, given whether that suits it.
bool is_meant(const LaneChange& change, std::size_t strip, Side side, bool suits);

} // namespace roadloom
