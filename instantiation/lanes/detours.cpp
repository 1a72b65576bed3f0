#include "instantiation/lanes/detours.hpp"

#include "network/roads/blockages.hpp"

#include <climits>

namespace roadloom {
namespace {

constexpr double further_sight = 400;    // m more, where lanes may have to be changed
constexpr double changing_time = 3;      // s at the limit
constexpr Range change_lengths{20, 110}; // m
constexpr double shortest_change = 10;   // m
constexpr double spare_time = 1.5;       // s at the limit from a change's end to its cause
constexpr double least_spare = 3;        // m, likewise
constexpr double pausing_braking = 3;    // m/s^2 with which it can wait for a gap between two changes
constexpr double fastest_planned = 36.1; // m/s
constexpr double least_gain = 5;         // m that another lane must lead further
constexpr double least_sidestep = 1;     // m between two legs
constexpr int most_crossings = 3;        // lanes, for one cause
constexpr std::size_t most_detours = 32; // in one plan

/// A place where a way cannot go on in its lane.
struct Trouble {
    double along = HUGE_VAL; ///< m
    bool is_solid = false;   ///< it cannot be driven through, as a gantry's order or a step sideways can
    double limit = 0;        ///< m/s there
};

/// A change of lane that ends `along` m into a way, and the way from there on.
struct Detour {
    double along = 0;
    LanesAhead rest;
    std::size_t choices = 0; ///< made before `rest`
    double reach = 0;        ///< m into the first way at which the next trouble comes
};

Range s_of(const LaneLeg& leg) {
    return Range{leg.from.s, leg.from.s}.including(leg.to_s);
}

/// m into a leg.
Range along_of(const LaneLeg& leg, Range s) {
    const double low = std::abs(s.low - leg.from.s);
    return Range{low, low}.including(std::abs(s.high - leg.from.s));
}

Blockages blockages_on(const LaneLeg& leg) {
    return {leg.road(), leg.piece->model(), leg.from.road};
}

double limit_on(const LaneLeg& leg) {
    const Lane* lane = leg.road().section_at(leg.from.s).find(leg.from.lane);
    return std::min(leg.road().speed_limit_in(*lane, leg.from.s), fastest_planned);
}

double change_length(double limit) {
    return change_lengths.clamp(changing_time * limit);
}

/// m from the end of one change to that of the next.
double change_spacing(double limit) {
    return change_length(limit) + limit * limit / (2 * pausing_braking);
}

/// The driving lane on one side of a leg's, as in lane_side. 0 where there is none, or a barrier is between.
int lane_beside(const LaneLeg& leg, int side) {
    const std::vector<Lane>& lanes =
        leg.road().section_at(s_of(leg).middle()).lanes[leg.from.lane > 0 ? Side::left : Side::right];
    const auto own = std::ranges::find(lanes, leg.from.lane, &Lane::id);
    const bool is_inward = side == lane_side::inward;
    if (leg.piece->is_in_junction(leg.from.road) || own == lanes.end() ||
        (is_inward ? own == lanes.begin() : own + 1 == lanes.end()))
        return 0;
    const Lane& other = own[is_inward ? -1 : 1];
    return other.type == LaneType::driving && (is_inward ? other : *own).barrier == Barrier::none ? other.id : 0;
}

class DetourPlanner {
public:
    DetourPlanner(const World& world, const ChooserAfter& chooser, const DetourOptions& options)
        : world_(world), chooser_(chooser), orders_(lane_orders(world, options.signs)), notice_(options.notice) {}

    LanesAhead plan(const LanePosition& from, double distance) {
        way_ = lanes_ahead(world_, from, distance, chooser_(0));
        if (std::ranges::all_of(way_.legs, [&](const LaneLeg& leg) { return is_plain(leg); }))
            return std::move(way_);
        distance_ = distance + further_sight;
        way_ = lanes_ahead(world_, nearest_open(way_.legs.front()), distance_, chooser_(0));
        LanesAhead planned;
        double passed = -1; // m of the way up to which what can be driven through is
        for (std::size_t count = 1;; ++count) {
            const Trouble trouble = first_trouble(way_, passed, notice_);
            if (trouble.along == HUGE_VAL)
                break;
            if (std::optional<Detour> detour = count < most_detours ? best_detour(trouble) : std::nullopt) {
                take(std::move(*detour), planned);
                passed = -1;
            } else if (trouble.is_solid) {
                cut_off(way_.legs, 0, trouble.along);
                way_.dead_end = true;
                break;
            } else {
                passed = trouble.along;
            }
        }
        planned.legs.insert(planned.legs.end(), way_.legs.begin(), way_.legs.end());
        planned.dead_end = way_.dead_end;
        return planned;
    }

private:
    static bool is_on(const LaneOrder& order, const LaneLeg& leg) {
        return order.is_closed && order.piece == leg.from.piece && order.road == leg.from.road;
    }

    bool is_plain(const LaneLeg& leg) const {
        return blockages_on(leg).empty() &&
               std::ranges::none_of(orders_, [&](const LaneOrder& order) { return is_on(order, leg); });
    }

    /// For one who takes over inside a closed lane.
    static LanePosition nearest_open(const LaneLeg& leg) {
        const Blockages blockages = blockages_on(leg);
        LanePosition nearest = leg.from;
        int least = INT_MAX;
        for (const Lane& lane : leg.road().section_at(leg.from.s).lanes[leg.from.lane > 0 ? Side::left : Side::right])
            if (const int apart = std::abs(lane.id - leg.from.lane);
                apart < least && blockages.is_open(lane.id, leg.from.s)) {
                least = apart;
                nearest.lane = lane.id;
            }
        return nearest;
    }

    /// The s of a leg over which a gantry closes a lane.
    std::vector<Range> ordered_closed(const LaneLeg& leg, int lane) const {
        std::vector<Range> parts;
        for (const LaneOrder& order : orders_)
            if (const Range part = order.s.within(s_of(leg));
                is_on(order, leg) && order.lane == lane && part.size() > 0)
                parts.push_back(part);
        return parts;
    }

    static bool steps_aside(const LaneLeg& leg, const LaneLeg& next) {
        return distance(leg.point(leg.to_s).position.plan(), next.point(next.from.s).position.plan()) > least_sidestep;
    }

    Trouble first_trouble(const LanesAhead& way, double passed, double notice) const {
        Trouble first;
        double start = 0;
        for (auto leg = way.legs.begin(); leg != way.legs.end() && start < first.along; start += leg++->length()) {
            if (is_plain(*leg))
                continue;
            const double limit = limit_on(*leg);
            const auto note = [&](double along, bool is_solid) {
                if (along < first.along && (is_solid || along > passed))
                    first = {along, is_solid, limit};
            };
            for (const Range part : blockages_on(*leg).closed_parts(leg->from.lane, s_of(*leg)))
                note(start + along_of(*leg, part).low, true);
            const double earliest = std::max(notice, 0.0) + change_length(limit) + spare_time * limit;
            for (const Range part : ordered_closed(*leg, leg->from.lane))
                if (const Range along = along_of(*leg, part); start + along.high > earliest)
                    note(std::max(start + along.low, earliest), false);
            if (leg + 1 != way.legs.end() && steps_aside(*leg, leg[1]))
                note(start + leg->length(), false);
        }
        return first;
    }

    /// The m of a leg in which the lane beside it cannot be changed into, sorted.
    std::vector<Range> barred_beside(const LaneLeg& leg, int side) const {
        const int other = lane_beside(leg, side);
        if (other == 0)
            return {{0, leg.length()}};
        const Blockages blockages = blockages_on(leg);
        std::vector<Range> barred;
        for (const std::vector<Range>& parts :
             {blockages.closed_parts(other, s_of(leg)),
              blockages.obstructed_line(side == lane_side::inward ? other : leg.from.lane, s_of(leg))})
            for (const Range part : parts)
                barred.push_back(along_of(leg, part));
        std::ranges::sort(barred, {}, &Range::low);
        return barred;
    }

    /// The last stretch of a way before `until` m that is long enough for a change to that side.
    std::optional<Range> last_window(const LanesAhead& way, int side, double until) const {
        std::optional<Range> last;
        double open_from = 0;
        const auto bar = [&](Range along) {
            if (const Range window{open_from, std::min(along.low, until)}; window.size() >= shortest_change)
                last = window;
            open_from = std::max(open_from, along.high);
        };
        double start = 0;
        for (auto leg = way.legs.begin(); leg != way.legs.end() && start < until; start += leg++->length())
            for (const Range part : barred_beside(*leg, side))
                bar({start + part.low, start + part.high});
        bar({start, start});
        return last;
    }

    /// One change that is over `until` m into a way, and some time before where there is room.
    std::optional<Detour> change(const LanesAhead& way, std::size_t choices, int side, double until,
                                 double limit) const {
        constexpr double within_leg = 1e-3; // m, so that it ends on a leg that has the other lane
        const std::optional<Range> window = last_window(way, side, until - least_spare);
        if (!window)
            return std::nullopt;
        const double end = std::min(window->high - within_leg,
                                    std::max(window->low + change_length(limit), until - spare_time * limit));
        std::vector<LaneLeg> before = way.legs;
        cut_off(before, 0, end);
        LanePosition beside = before.back().from;
        beside.s = before.back().to_s;
        beside.lane = lane_beside(before.back(), side);
        if (beside.lane == 0)
            return std::nullopt;
        choices += static_cast<std::size_t>(std::ranges::count_if(before, &LaneLeg::follows_choice));
        Detour detour{end, lanes_ahead(world_, beside, distance_ - end, chooser_(choices)), choices};
        detour.rest.legs.front().change_length = std::min(change_length(limit), end - window->low);
        return detour;
    }

    /// The first of so many changes to one side, which leaves room for the others.
    std::optional<Detour> cross(int side, int crossings, const Trouble& trouble) const {
        const double spacing = std::min(change_spacing(trouble.limit), trouble.along / crossings);
        std::optional<Detour> first =
            change(way_, choices_, side, trouble.along - (crossings - 1) * spacing, trouble.limit);
        std::optional<Detour> last = first;
        for (int left = crossings - 1; last && left >= 0; --left) {
            const double along = last->along;
            const double reach = along + first_trouble(last->rest, -1, notice_ - along).along;
            if (left == 0) {
                first->reach = reach;
                return first;
            }
            last = change(last->rest, last->choices, side,
                          std::min(reach, trouble.along - (left - 1) * spacing) - along, trouble.limit);
            if (last)
                last->along += along;
        }
        return std::nullopt;
    }

    /// Over the fewest lanes into one that goes on for long; else into the one that leads furthest.
    std::optional<Detour> best_detour(const Trouble& trouble) const {
        std::optional<Detour> best;
        for (int crossings = 1; crossings <= most_crossings; ++crossings) {
            for (const int side : {lane_side::inward, lane_side::outward})
                if (std::optional<Detour> detour = cross(side, crossings, trouble);
                    detour && detour->reach > (best ? best->reach : trouble.along) + least_gain)
                    best = std::move(detour);
            if (best && best->reach > trouble.along + change_spacing(trouble.limit))
                break;
        }
        return best;
    }

    void take(Detour detour, LanesAhead& planned) {
        cut_off(way_.legs, 0, detour.along);
        planned.legs.insert(planned.legs.end(), way_.legs.begin(), way_.legs.end());
        way_ = std::move(detour.rest);
        choices_ = detour.choices;
        distance_ -= detour.along;
        notice_ -= detour.along;
    }

    const World& world_;
    const ChooserAfter& chooser_;
    std::vector<LaneOrder> orders_;

    // From the end of the last change that is planned.
    LanesAhead way_;
    std::size_t choices_ = 0;
    double distance_ = 0; // m
    double notice_;       // m
};

} // namespace

LanesAhead open_lanes_ahead(const World& world, const LanePosition& from, double distance, const ChooserAfter& chooser,
                            const DetourOptions& options) {
    return DetourPlanner(world, chooser, options).plan(from, distance);
}

} // namespace roadloom
