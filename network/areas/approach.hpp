// The arm of a junction, from its port to the core. Where it has an island or a lane for turning across the oncoming
// traffic, it first widens about its axis around a hatched band. Its turn lanes then open, and run up to the mouth,
// where vehicles wait. An apron beyond the mouth holds a zebra and the island's head, and ends at the throat.
#pragma once

#include "network/areas/area_builder.hpp"

namespace roadloom {

/// A lane that leads in, as it arrives at the mouth.
struct ApproachLane {
    int port_lane = 1; ///< that it comes from
    std::vector<std::size_t> roads;
    std::optional<Side> turn{}; ///< of a turn lane
};

class Approach {
public:
    /// `turn_lanes` are their lengths in m, or 0.
    Approach(AreaBuilder& builder, std::size_t port, Sides<double> turn_lanes, bool has_island);

    /// m that lie between its two directions at the mouth, beyond what does at the port.
    double widening() const { return widening_; }
    /// So that its lanes line up with those of the arm across.
    void widen_to(double width);

    bool is_plain() const { return widening_ == 0 && !has_turn_lane(Side::left) && !has_turn_lane(Side::right); }
    bool has_turn_lane(Side side) const { return turn_lanes_[side] > 0; }
    double longest_turn_lane() const { return std::max(turn_lanes_.left, turn_lanes_.right); } ///< m
    double turn_lane_length(Side side) const { return turn_lanes_[side]; }                     ///< m
    /// m from the mouth to the throat.
    double apron() const;
    /// m before the throat that all its parts take.
    double least_length() const;

    /// At the mouth and the throat.
    const CrossSection& section() const { return section_; }
    /// m to the left of the axis, at which that section has its centre.
    double offset() const;
    /// Its driving lanes on one side, without the turn lanes.
    std::vector<LaneSpan> through_lanes(Side side) const;

    /// Lays its roads, with the throat `length` m from the port. The rest holds from then on.
    void lay_out(double length);

    const Gate& mouth() const { return mouth_; }
    const Gate& throat() const { return throat_; }
    /// Where the axis passes the throat.
    Pose axis() const { return axis_; }
    /// From the centre outward.
    const std::vector<ApproachLane>& lanes_in() const { return lanes_in_; }
    const std::vector<std::size_t>& roads_out() const { return roads_out_; }

private:
    double turn_lane_width(Side side) const;
    double taper_length(Side side) const;
    double widening_length() const;
    double length_after_widening() const;
    std::size_t band_index() const;
    std::size_t turn_lane_index(Side side) const;
    void shape_section();

    // m from the port.
    Range taper(Side side) const;
    Range widening_range() const;
    Range island_bed() const;

    void add_strips();
    void add_lines(Road& strips) const;
    std::vector<LaneKnot> widening_knots(const LaneSpan& lane, Side side, double until) const;
    void add_lane_in(int number, const std::vector<Side>& turns);
    void add_apron();

    AreaBuilder& builder_;
    std::size_t port_;
    Side in_;
    Side out_;
    CrossSection outer_; ///< at the port
    CrossSection section_;
    Sides<double> turn_lanes_;
    bool has_island_;
    double widening_ = 0;

    double length_ = 0; ///< m from the port to the mouth
    Gate mouth_;
    Gate throat_;
    Pose axis_;
    std::vector<ApproachLane> lanes_in_;
    std::vector<std::size_t> roads_out_;
};

} // namespace roadloom
