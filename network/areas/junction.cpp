// Crossroads and T junctions. A straight arm leads from each port to a mouth. Between the mouths lies the core:
// asphalt from kerb to kerb, with one lane for each way across.
#include "network/areas/layouts.hpp"

namespace roadloom {
namespace {

// All in m.
constexpr double town_kerb_radius = 8;
constexpr double rural_kerb_radius = 12;
constexpr double usual_arm = 4;
constexpr double least_arm = 1;
constexpr double least_jog_radius = 2 * least_lane_radius;

class Junction {
public:
    explicit Junction(AreaBuilder& builder) : builder_(builder), count_(builder.area().ports.size()) {}

    void lay_out() {
        settle_size();
        for (std::size_t port = 0; port < count_; ++port) {
            const Gate gate = builder_.gate(port);
            arms_.push_back(builder_.add_arm(port, norm(gate.pose.position) - setback(port), gate.section));
        }
        for (std::size_t port = 0; port < count_; ++port) {
            add_routes(port);
            add_core(port);
            add_kerb(port);
            builder_.add_entry(port, arms_[port].mouth);
            builder_.add_crossing(port, arms_[port].mouth);
        }
        if (const auto& major = builder_.area().priority_ports; major.size() == 2)
            add_guide_lines(major[0], major[1]);
    }

private:
    /// The port that a driver from `port` reaches by turning this many rad to the left.
    std::optional<std::size_t> after_turn(std::size_t port, double turn) const {
        const std::vector<AreaPort>& ports = builder_.area().ports;
        for (std::size_t other = 0; other < count_; ++other)
            if (std::abs(wrap_angle(ports[other].pose.heading - ports[port].pose.heading - pi - turn)) < 0.1)
                return other;
        return std::nullopt;
    }
    std::optional<std::size_t> across(std::size_t port) const { return after_turn(port, 0); }
    std::optional<std::size_t> beside(std::size_t port, Side side) const {
        return after_turn(port, sign_of(side) * pi / 2);
    }

    /// m from an arm's axis to its kerb.
    double half_width(std::size_t port, Side side) const { return sign_of(side) * builder_.gate(port).flank(side).t; }

    /// Of the corner between a port and the one beside it.
    double kerb_radius(std::size_t port, Side side) const {
        const std::array flanks{builder_.gate(port).flank(side),
                                builder_.gate(*beside(port, side)).flank(opposite(side))};
        double least = least_lane_radius;
        double usual = town_kerb_radius;
        for (const Flank& flank : flanks) {
            least = std::max(least, flank.width() + 0.25);
            if (std::ranges::count(flank.strips, LaneType::pavement, &Strip::type) == 0)
                usual = rural_kerb_radius;
        }
        return std::lerp(least, std::max(least, usual), radius_share_);
    }

    /// m from the middle to a port's mouth.
    double setback(std::size_t port) const {
        double most = 0;
        for (const Side side : {Side::left, Side::right}) {
            if (const auto other = beside(port, side))
                most = std::max(most, half_width(*other, opposite(side)) + kerb_radius(port, side));
            if (const auto other = across(port))
                most = std::max(most, shift_length(widest_shift(port, *other, side), least_jog_radius) / 2);
        }
        return most;
    }

    /// m sideways, of the kerb or of a lane that goes straight on.
    double widest_shift(std::size_t port, std::size_t other, Side side) const {
        double most = std::abs(half_width(port, side) - half_width(other, opposite(side)));
        const std::vector<LaneSpan> near = builder_.gate(port).lanes(side);
        const std::vector<LaneSpan> far = builder_.gate(other).lanes(opposite(side));
        for (std::size_t i = 0; !near.empty() && !far.empty() && i < std::max(near.size(), far.size()); ++i)
            most = std::max(most, std::abs(near[std::min(i, near.size() - 1)].t + far[std::min(i, far.size() - 1)].t));
        return most;
    }

    Vec2 needed_size(double arm) const {
        Vec2 size;
        for (std::size_t port = 0; port < count_; ++port) {
            double& side = faces_along_y(builder_.area().ports[port]) ? size.y : size.x;
            side = std::max(side, 2 * (setback(port) + arm));
        }
        return size;
    }

    /// Where the size is tight, the kerbs' radii shrink.
    void settle_size() {
        const Vec2 usual = needed_size(usual_arm);
        radius_share_ = 0;
        const Vec2 size = builder_.settle_size(needed_size(least_arm), usual);
        constexpr int steps = 16;
        for (int step = steps; step >= 0; --step) {
            radius_share_ = static_cast<double>(step) / steps;
            if (const Vec2 needed = needed_size(least_arm); needed.x <= size.x && needed.y <= size.y)
                break;
        }
    }

    /// From `t` at one mouth to `to_t` at another. A turn runs around its corner's kerb.
    LineBuilder way(std::size_t from, double t, std::size_t to, double to_t) const {
        const Pose start = arms_[from].mouth.entering(t);
        const Pose end = arms_[to].mouth.leaving(to_t);
        if (across(from) == to)
            return link(start, end);
        const Side side = beside(from, Side::left) == to ? Side::left : Side::right;
        const double from_kerb =
            std::min(half_width(from, side) - sign_of(side) * t, half_width(to, opposite(side)) + sign_of(side) * to_t);
        return link(start, end, kerb_radius(from, side) + from_kerb);
    }

    int lanes(std::optional<std::size_t> port, Side side) const {
        return port ? static_cast<int>(arms_[*port].roads[side].size()) : 0;
    }

    /// Every lane goes straight on. The outermost also turns to its own side, and the innermost to the other.
    /// With no way straight on, the lanes share out the two turns.
    void add_routes(std::size_t port) {
        const auto near = beside(port, builder_.in());
        const auto far = beside(port, builder_.out());
        const int entries = lanes(port, builder_.in());
        const int ahead = lanes(across(port), builder_.out());
        const int near_exits = lanes(near, builder_.out());
        const int far_exits = lanes(far, builder_.out());
        const int near_turns = ahead > 0 ? 1 : far_exits > 0 ? (entries + 1) / 2 : entries;
        const int far_turns = ahead > 0 ? 1 : near_exits > 0 ? std::max(1, entries / 2) : entries;

        for (int lane = entries; lane >= 1; --lane) {
            if (ahead > 0)
                add_route({port, lane, *across(port), std::min(lane, ahead)}, lane > ahead);
            if (const int rank = entries - lane; near_exits > 0 && rank < near_turns)
                add_route({port, lane, *near, std::max(1, near_exits - rank)}, rank >= near_exits);
            if (far_exits > 0 && lane <= far_turns)
                add_route({port, lane, *far, std::min(lane, far_exits)}, lane > far_exits);
        }
    }

    bool gives_way(std::size_t from, std::size_t to) const {
        const bool meets_oncoming = beside(from, builder_.out()) == to && lanes(across(from), builder_.in()) > 0;
        switch (builder_.area().control) {
        case Control::priority:
            return builder_.is_minor(from) || (meets_oncoming && builder_.has_priority(*across(from)));
        case Control::right_before_left:
            return meets_oncoming || (lanes(beside(from, Side::right), builder_.in()) > 0 &&
                                      (builder_.in() == Side::left || beside(from, Side::right) != to));
        case Control::none:
            return meets_oncoming || !across(from);
        default:
            return meets_oncoming || builder_.is_minor(from);
        }
    }

    void add_route(AreaRoute route, bool merges) {
        const Arm& from = arms_[route.from_port];
        const Arm& to = arms_[route.to_port];
        const LaneSpan first = from.mouth.lanes(builder_.in())[route.from_lane - 1];
        const LaneSpan last = to.mouth.lanes(builder_.out())[route.to_lane - 1];
        route.roads = {from.roads[builder_.in()][route.from_lane - 1],
                       builder_.add_lane(builder_.lane_id(route), way(route.from_port, first.t, route.to_port, last.t),
                                         first.width, last.width),
                       to.roads[builder_.out()][route.to_lane - 1]};
        route.roads_before = route.roads_after = 1;
        route.yields = merges || gives_way(route.from_port, route.to_port);
        builder_.add_route(std::move(route));
    }

    /// An arm's asphalt from its mouth to the middle. A side without a corner is paved from its kerb.
    void add_core(std::size_t port) {
        CrossSection core;
        for (const Side side : {Side::left, Side::right})
            if (beside(port, side) && half_width(port, side) > 0)
                core.strips[side] = {{LaneType::shoulder, half_width(port, side)}};
        if (!core.strips.left.empty() || !core.strips.right.empty())
            builder_.add_strips(straight_line(arms_[port].mouth.pose, setback(port)), core);
    }

    /// From a port's right-hand kerb to the next port's left-hand one.
    void add_kerb(std::size_t port) {
        const auto corner = beside(port, Side::right);
        const std::size_t next = corner ? *corner : *across(port);
        const Flank first = arms_[port].mouth.flank(Side::right);
        const Flank last = arms_[next].mouth.flank(Side::left);
        CrossSection from = first.towards(Side::right);
        CrossSection to = last.towards(Side::right);
        if (corner) {
            builder_.add_strips(way(port, first.t, next, last.t), from, to);
            add_corner(arms_[port].mouth, first.t, setback(port) - last.t, kerb_radius(port, Side::right));
            return;
        }
        from.strips.left = {{LaneType::shoulder, std::max(0.0, -first.t)}};
        to.strips.left = {{LaneType::shoulder, std::max(0.0, last.t)}};
        builder_.add_strips(straight_line(arms_[port].mouth.pose, setback(port) + setback(next)), from, to,
                            {first.t, -last.t});
    }

    /// The asphalt between a kerb's arc and the point, `ahead` m from the mouth, where the straight kerbs would meet.
    void add_corner(const Gate& mouth, double t, double ahead, double radius) {
        LineBuilder arc(mouth.entering(t, ahead - radius));
        arc.arc(radius * pi / 2, -1 / radius);
        Road& road = builder_.add_strips(std::move(arc), plain_strip(Side::left, LaneType::shoulder, 0));

        // The width is radius * (1 / cos(angle) - 1). The overlap covers what two cubics miss of that.
        const double overlap = 0.1 + 0.02 * radius;
        const double middle = road.length() / 2;
        const double widest = (std::numbers::sqrt2 - 1) * radius + overlap;
        road.sections.front().lanes.left.front().width =
            Profile({hermite({0, middle}, {overlap, 0}, {widest, std::numbers::sqrt2}),
                     hermite({middle, road.length()}, {widest, -std::numbers::sqrt2}, {overlap, 0})});
        road.sections.push_back(road.sections.front());
        road.sections.back().start = middle;
    }

    /// The priority road's lines run on through the core, broken.
    void add_guide_lines(std::size_t from, std::size_t to) {
        const Gate& first = arms_[from].mouth;
        const Gate& last = arms_[to].mouth;
        const auto add = [&](double t, double to_t) { builder_.add_paint(way(from, t, to, to_t), guide_line); };
        const auto undivided = [](const Gate& gate) {
            return gate.section.centre_marking != Marking::none && !gate.lanes(Side::left).empty() &&
                   !gate.lanes(Side::right).empty();
        };
        if (undivided(first) && undivided(last))
            add(0, 0);
        if (across(from) != to)
            return;
        for (const Side side : {Side::left, Side::right}) {
            const std::vector<LaneSpan> near = first.lanes(side);
            const std::vector<LaneSpan> far = last.lanes(opposite(side));
            for (std::size_t i = 0; i + 1 < std::min(near.size(), far.size()); ++i)
                add(near[i].edge(side), far[i].edge(opposite(side)));
            if (beside(from, side) && first.flank(side).marking != Marking::none && near.size() == far.size())
                add(first.flank(side).t, last.flank(opposite(side)).t);
        }
    }

    AreaBuilder& builder_;
    std::size_t count_;
    double radius_share_ = 1; ///< from 0 for the least kerb radii to 1 for the usual ones
    std::vector<Arm> arms_;
};

} // namespace

void lay_out_junction(AreaBuilder& builder) {
    Junction(builder).lay_out();
}

} // namespace roadloom
