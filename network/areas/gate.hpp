// A cross section at a place, and the parts that areas take from it.
#pragma once

#include "base/vector.hpp"
#include "network/roads/cross_section.hpp"

#include <limits>

namespace roadloom {

/// A driving lane of a cross section.
struct LaneSpan {
    double t = 0;     ///< m, of its middle
    double width = 0; ///< m

    double edge(Side side) const { return t + sign_of(side) * width / 2; }
};

/// The driving lanes on one side, from the centre outward.
std::vector<LaneSpan> lane_spans(const CrossSection& section, Side side);

/// The strips that follow a line of a cross section towards one side.
struct Flank {
    double t = 0;                    ///< m, of that line
    Marking marking = Marking::none; ///< on that line
    std::vector<Strip> strips;

    double width() const; ///< m
    /// A cross section with the line as its centre, and these strips on one side.
    CrossSection towards(Side side) const;
};

/// From the line at `t` towards a side, for at most `reach` m. It may pass the centre.
Flank flank_from(const CrossSection& section, double t, Side side,
                 double reach = std::numeric_limits<double>::infinity());

/// What lies beyond the last driving lane towards a side. The section has a driving lane.
Flank outer_flank(const CrossSection& section, Side side);

/// The same strips, with neither markings nor barriers.
CrossSection without_dressing(CrossSection section);

/// A cross section that looks into an area, so the lanes on the `drive_on` side lead in.
struct Gate {
    Pose pose;
    CrossSection section;

    /// `t` m to the left and `ahead` m further in.
    Pose entering(double t, double ahead = 0) const;
    /// The same place, heading out.
    Pose leaving(double t, double ahead = 0) const { return {entering(t, ahead).position, pose.heading + pi}; }
    std::vector<LaneSpan> lanes(Side side) const { return lane_spans(section, side); }
    Flank flank(Side side) const { return outer_flank(section, side); }
};

} // namespace roadloom
