// What every kind of area is put together with.
#pragma once

#include "network/areas/area_spec.hpp"
#include "network/areas/gate.hpp"
#include "network/areas/links.hpp"

namespace roadloom {

/// The heading out of the area, rad, of a port called TOP_n, BOTTOM_n, LEFT_n or RIGHT_n. Else nothing.
std::optional<double> port_heading(std::string_view name);

/// Whether a port lies on the top or the bottom side.
inline bool faces_along_y(const AreaPort& port) {
    return std::abs(direction(port.pose.heading).y) > 0.5;
}

/// A strip with neither marking nor barrier.
CrossSection plain_strip(Side side, LaneType type, double width);

/// Whether a strip is no asphalt.
inline bool is_unpaved(const Strip& strip) {
    return strip.type == LaneType::median || strip.type == LaneType::verge || strip.type == LaneType::pavement;
}

inline bool is_two_way(const CrossSection& section) {
    return section.driving_lanes(Side::left) > 0 && section.driving_lanes(Side::right) > 0;
}

/// A line of paint with its own pattern, in m.
struct PaintedLine {
    bool broad = false;
    double dash = std::numeric_limits<double>::infinity();
    double gap = 0;
};

inline constexpr PaintedLine stop_line{true};
inline constexpr PaintedLine give_way_line{true, 0.5, 0.3};
inline constexpr PaintedLine guide_line{false, 1.5, 1.5};

inline constexpr double beyond_stop_line = 1.1; ///< m to a crosswalk's near edge

/// Where a lane is, at one distance from a gate.
struct LaneKnot {
    double ahead = 0; ///< m
    LaneSpan span;
};

/// The straight stretch from a port to a junction's mouth.
struct Arm {
    Gate mouth;
    /// Indices of the lanes' roads, from the centre outward, by their side as seen looking in.
    Sides<std::vector<std::size_t>> roads;
    std::size_t strips = 0; ///< the index of the road that carries them
};

class AreaBuilder {
public:
    /// The area has its ports' names, headings and cross sections, and its control.
    AreaBuilder(const AreaSpec& spec, Area area) : spec_(spec), area_(std::move(area)) {}

    const AreaSpec& spec() const { return spec_; }
    const Area& area() const { return area_; }
    /// The side of a gate on which lanes lead in, and the one on which they lead out.
    Side in() const { return spec_.drive_on; }
    Side out() const { return opposite(spec_.drive_on); }
    Gate gate(std::size_t port) const;
    /// The next port towards a side, for a driver who comes in; and the rad between the two arms.
    std::size_t neighbour(std::size_t port, Side side) const;
    double gap(std::size_t port, Side side) const;
    /// Throws InputError where a port is less than `least[port]` rad from its neighbour on the right.
    void check_gaps(std::span<const double> least) const;
    /// The port's own entry in the description, or null.
    const AreaPortSpec* described(std::size_t port) const;
    const Source& source_of(std::size_t port) const;
    /// What is asked of a port's arm, there or for all arms.
    ArmSpec arm_spec(std::size_t port) const;
    bool has_priority(std::size_t port) const;
    /// Whether the control makes all traffic from this port give way.
    bool is_minor(std::size_t port) const;

    /// Takes the described size, or else the usual one, and puts each port in the middle of its side.
    /// Throws InputError if the size is below the least, or too small for a port.
    Vec2 settle_size(Vec2 least, Vec2 usual);
    /// The same for arms that meet in the middle, with the m from there to each port. Unless they are square, and
    /// are plain or have a size, the area gets an outline that follows them.
    void settle_arms(std::span<const double> least, std::span<const double> usual, bool is_plain);
    /// m from the middle to a port.
    double reach(std::size_t port) const { return norm(area_.ports[port].pose.position); }
    /// `at` is in m from the middle of the side, rightward or upward.
    void place_port(std::size_t port, double at);

    /// One driving lane around a line. Returns its index among the roads.
    std::size_t add_lane(std::string id, LineBuilder line, const Profile& width);
    std::size_t add_lane(std::string id, LineBuilder line, double from_width, double to_width);
    /// A lane that shifts from knot to knot. It runs away from the gate if `side` is in(), else towards it.
    std::size_t add_lane(std::string id, const Gate& gate, std::vector<LaneKnot> knots, Side side);
    /// Such as "BOTTOM_1_2_TOP_1_1".
    std::string lane_id(const AreaRoute& route) const;
    void add_route(AreaRoute route) { area_.routes.push_back(std::move(route)); }

    /// Strips that taper from one cross section to another, with driving lanes laid as shoulder. The centre moves
    /// from t = offset.low to offset.high. The reference holds until the next road is added.
    Road& add_strips(LineBuilder line, const CrossSection& from, const CrossSection& to, Range offset = {});
    Road& add_strips(LineBuilder line, const CrossSection& section) {
        return add_strips(std::move(line), section, section);
    }
    /// A road without lanes so far. The reference holds as long.
    Road& add_road(std::string id, LineBuilder line);
    Road& road(std::size_t index) { return area_.roads[index]; }
    /// m by which roads overlap where they meet. On a slope, each leans and narrows in plan in its own way.
    double seam() const;
    /// On a slope, lays a gate's strips across the place where they end and others begin.
    void add_seam(const Gate& gate);
    void add_paint(LineBuilder line, PaintedLine pattern);
    /// Notes where the lanes that lead in wait, and paints the stop or give-way line that the control asks for.
    void add_entry(std::size_t port, const Gate& gate);
    /// A place for people to cross, whose middle line lies `ahead` m beyond a gate.
    void add_crossing(std::size_t port, const Gate& gate, double ahead = beyond_stop_line + crosswalk_width / 2);
    void add_arrow(const AreaArrow& arrow) { area_.arrows.push_back(arrow); }
    /// On the road that was added last.
    void add_sign(SignSite site) { area_.facts.back().signs.push_back(std::move(site)); }

    /// The strips and lanes of a port's arm, from a gate to a mouth `length` m further in that has as many lanes.
    Arm add_arm(std::size_t port, const Gate& outer, double length, const CrossSection& mouth);

    /// Gives the roads their outline, if they need one, and their slope.
    Area finish() &&;

private:
    const AreaSpec& spec_;
    Area area_;
    int strip_roads_ = 0;
    bool has_outline_ = false;
};

} // namespace roadloom
