// Junctions of three to five arms. A straight arm leads from each port to a throat. Between the throats lies the core:
// asphalt from kerb to kerb, with one lane for each way across.
#include "network/areas/core_paving.hpp"
#include "network/areas/junction_core.hpp"
#include "network/areas/layouts.hpp"
#include "network/areas/right_of_way.hpp"

#include <fmt/core.h>

namespace roadloom {
namespace {

// All in m.
constexpr double usual_arm = 4;
constexpr double least_arm = 1;
constexpr double first_arrow = 10; ///< before the mouth
constexpr double arrow_spacing = 25;

Turn turn_to(Side side) {
    return side == Side::left ? Turn::left : Turn::right;
}

class Junction {
public:
    explicit Junction(AreaBuilder& builder)
        : builder_(builder), area_(builder.area()), count_(area_.ports.size()), core_(builder, arms_) {}

    void lay_out() {
        plan_arms();
        settle_size();
        for (std::size_t port = 0; port < count_; ++port)
            arms_[port].lay_out(builder_.reach(port) - core_.setback(port));
        for (std::size_t port = 0; port < count_; ++port) {
            add_routes(port);
            add_arrows(port);
            if (area_.is_square())
                add_square_kerb(port);
            else
                add_kerb(port);
            builder_.add_entry(port, arms_[port].mouth());
            builder_.add_crossing(port, arms_[port].mouth());
        }
        if (!area_.is_square())
            pave_between(builder_, kerbs_);
        if (const auto& major = area_.priority_ports; major.size() == 2)
            add_guide_lines(major[0], major[1]);
    }

private:
    int lanes(std::size_t port, Side side) const {
        return area_.ports[port].cross_section.driving_lanes(opposite(side));
    }

    /// The ports that such a turn leads out by, the gentlest first.
    std::vector<std::size_t> exits(std::size_t port, Turn turn) const {
        std::vector<std::size_t> found;
        for (std::size_t other = 0; other < count_; ++other)
            if (other != port && lanes(other, builder_.out()) > 0 && turn_class(area_, port, other) == turn)
                found.push_back(other);
        std::ranges::sort(found, {}, [&](std::size_t other) { return std::abs(area_.turn_between(port, other)); });
        return found;
    }

    /// What is asked for all arms is left out where it has no use. Where the port itself asks, that is an error.
    void refuse(std::size_t port, bool is_own, std::string_view key, std::string_view why) const {
        if (is_own)
            throw InputError(fmt::format("'{}': {} {}", key, area_.ports[port].name, why), builder_.source_of(port));
    }

    Sides<double> turn_lanes(std::size_t port) const {
        Sides<double> lengths = builder_.arm_spec(port).turn_lanes.value_or(Sides<double>{});
        const bool is_own = builder_.described(port) != nullptr && builder_.described(port)->arm.turn_lanes;
        const auto drop = [&](Side side, std::string_view why) {
            refuse(port, is_own && lengths[side] > 0, "turn_lanes", why);
            lengths[side] = 0;
        };
        for (const Side side : {Side::left, Side::right}) {
            if (lanes(port, builder_.in()) == 0)
                drop(side, "has no lane that leads in");
            if (exits(port, turn_to(side)).empty())
                drop(side, side == Side::left ? "has no left turn" : "has no right turn");
        }
        if (!exits(port, Turn::straight).empty())
            return lengths;
        for (const Side side : {builder_.in(), builder_.out()})
            if (lengths[opposite(side)] > 0 || exits(port, turn_to(opposite(side))).empty())
                drop(side, "has no way straight on, and its own lanes must lead somewhere; give it one turn lane less");
        return lengths;
    }

    bool has_island(std::size_t port) const {
        if (!builder_.arm_spec(port).island.value_or(false))
            return false;
        const CrossSection& section = area_.ports[port].cross_section;
        const bool fits = is_two_way(section) && !is_unpaved(section.strips.left.front()) &&
                          !is_unpaved(section.strips.right.front());
        refuse(port, !fits && builder_.described(port) != nullptr && builder_.described(port)->arm.island, "island",
               is_two_way(section) ? "has a median already" : "is one-way");
        return fits;
    }

    void plan_arms() {
        for (std::size_t port = 0; port < count_; ++port)
            arms_.emplace_back(builder_, port, turn_lanes(port), has_island(port));
        for (std::size_t port = 0; port < count_; ++port)
            if (const auto other = port_across(area_, port))
                arms_[port].widen_to(arms_[*other].widening());
        std::vector<double> gaps(count_);
        for (std::size_t port = 0; port < count_; ++port)
            gaps[port] = core_.least_gap(port);
        builder_.check_gaps(gaps);
    }

    /// m from the middle to each port, with so many m of plain road.
    std::vector<double> reaches(double plain) const {
        std::vector<double> all(count_);
        for (std::size_t port = 0; port < count_; ++port)
            all[port] = core_.setback(port) + plain + arms_[port].least_length();
        return all;
    }

    /// Where the size is tight, the kerbs' radii shrink.
    void settle_size() {
        const std::vector<double> usual = reaches(usual_arm);
        core_.set_radius_share(0);
        builder_.settle_arms(reaches(least_arm), usual, std::ranges::all_of(arms_, &Approach::is_plain));
        constexpr int steps = 16;
        for (int step = steps; step >= 0; --step) {
            core_.set_radius_share(static_cast<double>(step) / steps);
            const std::vector<double> needed = reaches(least_arm);
            std::size_t port = 0;
            while (port < count_ && needed[port] <= builder_.reach(port))
                ++port;
            if (port == count_)
                break;
        }
    }

    /// How many of a port's own lanes turn to a side. Beside a way straight on it is the one on that side. Without
    /// one, the lanes share out the two sides.
    int turning_lanes(std::size_t port, Side side) const {
        const int entries = lanes(port, builder_.in());
        if (arms_[port].has_turn_lane(side))
            return 0;
        if (!exits(port, Turn::straight).empty())
            return 1;
        if (exits(port, turn_to(opposite(side))).empty() || arms_[port].has_turn_lane(opposite(side)))
            return entries;
        return side == builder_.in() ? (entries + 1) / 2 : std::max(1, entries / 2);
    }

    /// The port's own lanes come first, from the kerb inward, as a drive that starts here takes the first route.
    void add_routes(std::size_t port) {
        const std::vector<ApproachLane>& entries = arms_[port].lanes_in();
        for (const bool is_turn_lane : {false, true})
            for (std::size_t entry = entries.size(); entry-- > 0;)
                if (entries[entry].turn.has_value() == is_turn_lane)
                    add_routes(port, entry);
    }

    /// All lanes but the turn lanes go straight on. Of several that turn, only the first takes the sharper exits.
    void add_routes(std::size_t port, std::size_t entry) {
        const ApproachLane& lane = arms_[port].lanes_in()[entry];
        if (const std::vector<std::size_t> ahead = exits(port, Turn::straight); !ahead.empty() && !lane.turn)
            add_route(port, entry, ahead.front(), lane.port_lane);
        for (const Side side : {builder_.in(), builder_.out()}) {
            const bool is_near = side == builder_.in();
            const int rank = is_near ? lanes(port, builder_.in()) - lane.port_lane : lane.port_lane - 1;
            if (lane.turn ? *lane.turn != side : rank >= turning_lanes(port, side))
                continue;
            for (const std::size_t to : exits(port, turn_to(side))) {
                add_route(port, entry, to, is_near ? lanes(to, builder_.out()) - rank : rank + 1);
                if (rank > 0)
                    break;
            }
        }
    }

    /// From the lane of that index at a mouth. Where the exit lacks the lane `wanted`, it merges into the nearest.
    void add_route(std::size_t port, std::size_t entry, std::size_t to, int wanted) {
        const ApproachLane& lane = arms_[port].lanes_in()[entry];
        AreaRoute route{port, lane.port_lane, to, std::clamp(wanted, 1, lanes(to, builder_.out())), lane.roads};
        const LaneSpan first = arms_[port].mouth().lanes(builder_.in())[entry];
        const LaneSpan last = arms_[to].mouth().lanes(builder_.out())[route.to_lane - 1];
        route.roads.push_back(builder_.add_lane(builder_.lane_id(route), core_.way(port, first.t, to, last.t, true),
                                                first.width, last.width));
        route.roads.push_back(arms_[to].roads_out()[route.to_lane - 1]);
        route.yields = route.to_lane != wanted || builder_.is_minor(port);
        route.roads_before = lane.roads.size();
        route.roads_after = 1;
        route.entry_lane = static_cast<int>(entry) + 1;
        route.has_turn_lane = lane.turn.has_value();
        builder_.add_route(std::move(route));
    }

    /// On every lane of an arm that has a turn lane.
    void add_arrows(std::size_t port) {
        const Approach& arm = arms_[port];
        const std::vector<LaneSpan> spans = arm.mouth().lanes(builder_.in());
        for (std::size_t entry = 0; entry < spans.size(); ++entry) {
            AreaArrow arrow{.port = port};
            for (const AreaRoute& route : area_.routes)
                if (const Turn turn = turn_class(area_, route);
                    route.from_port == port && route.entry_lane == static_cast<int>(entry) + 1)
                    (turn == Turn::straight ? arrow.straight
                                            : arrow.turns[turn == Turn::left ? Side::left : Side::right]) = true;
            const std::optional<Side> turn = arm.lanes_in()[entry].turn;
            const double length = turn ? arm.turn_lane_length(*turn) : arm.longest_turn_lane();
            for (double before = first_arrow; before <= length; before += arrow_spacing) {
                arrow.pose = arm.mouth().entering(spans[entry].t, -before);
                builder_.add_arrow(arrow);
            }
        }
    }

    /// From a port's right-hand kerb to the next port's left-hand one.
    void add_kerb(std::size_t port) {
        const std::size_t next = builder_.neighbour(port, Side::right);
        const Flank first = arms_[port].throat().flank(Side::right);
        const Flank last = arms_[next].throat().flank(Side::left);
        kerbs_.push_back(core_.way(port, first.t, next, last.t));
        CrossSection from = first.towards(Side::right);
        CrossSection to = last.towards(Side::right);
        if (builder_.seam() > 0)
            from.strips.left = to.strips.left = {{LaneType::shoulder, builder_.seam()}};
        builder_.add_strips(kerbs_.back(), from, to);
    }

    /// The same between square arms, with the asphalt from the throat to the middle and into the corner. A side
    /// without a corner is paved from its kerb.
    void add_square_kerb(std::size_t port) {
        const Pose axis = arms_[port].axis();
        CrossSection asphalt;
        for (const Side side : {Side::left, Side::right})
            if (core_.corner(port, side) && core_.half_width(port, side) > 0)
                asphalt.strips[side] = {{LaneType::shoulder, core_.half_width(port, side)}};
        if (!asphalt.strips.left.empty() || !asphalt.strips.right.empty())
            builder_.add_strips(straight_line(axis, core_.setback(port)), asphalt);

        const std::size_t next = builder_.neighbour(port, Side::right);
        const Range kerbs{-core_.half_width(port, Side::right), -core_.half_width(next, Side::left)};
        if (core_.corner(port, Side::right)) {
            add_kerb(port);
            const double radius = core_.kerb_radius(port, Side::right);
            return pave_square_corner(
                builder_, Gate{axis}.entering(kerbs.low, core_.setback(port) + kerbs.high - radius), radius);
        }
        CrossSection from = arms_[port].throat().flank(Side::right).towards(Side::right);
        CrossSection to = arms_[next].throat().flank(Side::left).towards(Side::right);
        from.strips.left = {{LaneType::shoulder, std::max(0.0, -kerbs.low) + builder_.seam()}};
        to.strips.left = {{LaneType::shoulder, std::max(0.0, -kerbs.high) + builder_.seam()}};
        builder_.add_strips(straight_line(axis, core_.setback(port) + core_.setback(next)), from, to, kerbs);
    }

    /// The priority road's lines run on through the core, broken.
    void add_guide_lines(std::size_t from, std::size_t to) {
        const Approach& first = arms_[from];
        const Approach& last = arms_[to];
        const auto add = [&](double t, double to_t) { builder_.add_paint(core_.way(from, t, to, to_t), guide_line); };
        const auto undivided = [](const Approach& arm) {
            return arm.section().centre_marking != Marking::none && is_two_way(arm.section());
        };
        const bool is_straight = port_across(area_, from) == to;
        const bool is_parted = is_straight && (first.widening() > 0 || last.widening() > 0);
        if (undivided(first) && undivided(last) && !is_parted)
            add(0, 0);
        if (!is_straight)
            return;
        for (const Side side : {Side::left, Side::right}) {
            const std::vector<LaneSpan> near = first.through_lanes(side);
            const std::vector<LaneSpan> far = last.through_lanes(opposite(side));
            for (std::size_t i = 0; i + 1 < std::min(near.size(), far.size()); ++i)
                add(near[i].edge(side), far[i].edge(opposite(side)));
            const bool passes_side_road = builder_.neighbour(from, side) != to;
            if (passes_side_road && first.throat().flank(side).marking != Marking::none && near.size() == far.size())
                add(near.empty() ? first.throat().flank(side).t : near.back().edge(side),
                    far.empty() ? last.throat().flank(opposite(side)).t : far.back().edge(opposite(side)));
            if (is_parted && !near.empty() && !far.empty())
                add(near.front().edge(opposite(side)), far.front().edge(side));
        }
    }

    AreaBuilder& builder_;
    const Area& area_;
    std::size_t count_;
    std::vector<Approach> arms_;
    JunctionCore core_;
    std::vector<LineBuilder> kerbs_;
};

} // namespace

void lay_out_junction(AreaBuilder& builder) {
    Junction(builder).lay_out();
}

} // namespace roadloom
