#include "network/courses/lane_sections.hpp"

#include "base/ranges.hpp"
#include "network/courses/overtaking.hpp"

#include <algorithm>

namespace roadloom {
namespace {

constexpr double shortest_section = 1e-3; // m

bool changes_lines(const LaneChange& change) {
    return change.marking || change.centre_marking || change.colour || change.barrier;
}

/// A line that is solid on the sides whose traffic may not cross it.
Marking with_bans(Marking marking, Sides<bool> is_banned) {
    if (!is_banned.left && !is_banned.right)
        return marking;
    const bool left = is_banned.left || is_solid_from(marking, Side::left);
    const bool right = is_banned.right || is_solid_from(marking, Side::right);
    if (left && right)
        return marking == Marking::double_solid ? marking : Marking::solid;
    return left ? Marking::solid_dashed : Marking::dashed_solid;
}

class SectionLayer {
public:
    SectionLayer(const Road& road, const LanePlan& plan)
        : plan_(plan), plain_(road.sections.front()), length_(road.length()) {
        for (std::size_t strip = 0; strip < plan.strips.size(); ++strip)
            strips_.push_back({plan.ranges_of(strip, length_), plan.width_of(strip, length_),
                               plan.limits(plan.strips[strip].side, strip, length_)});
        for (const Side side : {Side::left, Side::right}) {
            int id = 0;
            for (const std::size_t strip : plan.order[side])
                if (!plan.strips[strip].added)
                    strips_[strip].plain_id = id += static_cast<int>(sign_of(side));
        }
    }

    /// `bans` are where the traffic of each side may not overtake.
    std::vector<LaneSection> sections(const Sides<std::vector<Range>>& bans) const {
        const std::vector<double> starts = section_starts(bans);
        std::vector<LaneSection> all;
        Sides<std::vector<std::size_t>> before;
        for (std::size_t i = 0; i < starts.size(); ++i) {
            const Range s{starts[i], i + 1 < starts.size() ? starts[i + 1] : length_};
            const Range middle{s.middle(), s.middle()};
            const Sides<std::vector<std::size_t>> present{strips_at(Side::left, middle),
                                                          strips_at(Side::right, middle)};
            LaneSection section = section_of(present, s);
            for (const LaneChange& change : plan_.changes)
                if (changes_lines(change) && change.span.on(length_).tapered.contains(s.middle()))
                    change_lines(section, present, change);
            if (has_oncoming_neighbours(section))
                section.centre_marking =
                    with_bans(section.centre_marking, {meets(bans.left, middle), meets(bans.right, middle)});
            if (!all.empty())
                for (const Side side : {Side::left, Side::right})
                    link(all.back().lanes[side], before[side], section.lanes[side], present[side]);
            all.push_back(std::move(section));
            before = present;
        }
        return all;
    }

private:
    struct LaidStrip {
        std::vector<Range> ranges;
        Profile width;
        Profile limits;
        int plain_id = 0; ///< in the cross section; 0 for one that is added
    };

    std::vector<double> section_starts(const Sides<std::vector<Range>>& bans) const {
        std::vector<Range> ranges = bans.left;
        ranges.insert(ranges.end(), bans.right.begin(), bans.right.end());
        for (const LaidStrip& strip : strips_)
            ranges.insert(ranges.end(), strip.ranges.begin(), strip.ranges.end());
        for (const LaneChange& change : plan_.changes)
            if (changes_lines(change))
                ranges.push_back(change.span.on(length_).tapered);
        std::vector<double> starts{0};
        for (const Range range : ranges)
            for (const double s : {range.low, range.high})
                if (s > 0 && s < length_ - shortest_section)
                    starts.push_back(s);
        std::ranges::sort(starts);
        const auto coincide = [](double a, double b) { return b - a < shortest_section; };
        starts.erase(std::unique(starts.begin(), starts.end(), coincide), starts.end());
        return starts;
    }

    std::vector<std::size_t> strips_at(Side side, Range s) const {
        std::vector<std::size_t> present;
        for (const std::size_t strip : plan_.order[side])
            if (meets(strips_[strip].ranges, s))
                present.push_back(strip);
        return present;
    }

    LaneSection section_of(const Sides<std::vector<std::size_t>>& present, Range s) const {
        LaneSection section{.start = s.low};
        for (const Side side : {Side::left, Side::right})
            for (std::size_t i = 0; i < present[side].size(); ++i) {
                const std::size_t strip = present[side][i];
                const std::size_t* outside = i + 1 < present[side].size() ? &present[side][i + 1] : nullptr;
                Lane lane{static_cast<int>(sign_of(side)) * static_cast<int>(i + 1), plan_.strips[strip].type,
                          Profile(strips_[strip].width.over(s)), line_between(strip, outside),
                          plan_.strips[strip].barrier};
                if (const Profile& limits = strips_[strip].limits; !limits.cubics().empty())
                    lane.speed_limit = Profile(limits.over(s));
                section.lanes[side].push_back(std::move(lane));
            }
        section.centre_marking = centre_line(section);
        return section;
    }

    /// A strip of the cross section keeps its line while its neighbour keeps its type. `outer` is null at the edge.
    Marking line_between(std::size_t inner, const std::size_t* outer) const {
        const int step = static_cast<int>(sign_of(plan_.strips[inner].side));
        const LaneType inner_type = plan_.strips[inner].type;
        const LaneType outer_type = outer != nullptr ? plan_.strips[*outer].type : LaneType::verge;
        if (const int id = strips_[inner].plain_id; id != 0) {
            const Lane* next = plain_.find(id + step);
            if ((next != nullptr ? next->type : LaneType::verge) == outer_type)
                return plan_.strips[inner].marking;
        }
        if (const int id = outer != nullptr ? strips_[*outer].plain_id : 0; id != 0)
            if (const Lane* last = plain_.find(id - step); last != nullptr && last->type == inner_type)
                return last->marking;
        if (outer_type == LaneType::parking && (inner_type == LaneType::cycling || inner_type == LaneType::bus))
            return inner_type == LaneType::cycling || !plan_.strips[inner].is_bus_bay ? Marking::solid : Marking::none;
        return usual_marking(inner_type, outer_type);
    }

    static LaneType innermost_type(const LaneSection& section, Side side) {
        return section.lanes[side].empty() ? LaneType::verge : section.lanes[side].front().type;
    }

    static auto driving_count(const LaneSection& section) {
        return std::ranges::count(section.lanes.left, LaneType::driving, &Lane::type) +
               std::ranges::count(section.lanes.right, LaneType::driving, &Lane::type);
    }

    Marking centre_line(const LaneSection& section) const {
        const LaneType left = innermost_type(section, Side::left);
        const LaneType right = innermost_type(section, Side::right);
        const bool is_plain =
            left == innermost_type(plain_, Side::left) && right == innermost_type(plain_, Side::right);
        const Marking marking = is_plain ? plain_.centre_marking : usual_marking(left, right);
        const bool is_wide = driving_count(section) > 2 && (!is_plain || driving_count(plain_) <= 2);
        return marking == Marking::dashed && is_wide ? Marking::double_solid : marking;
    }

    static void change_lines(LaneSection& section, const Sides<std::vector<std::size_t>>& present,
                             const LaneChange& change) {
        section.centre_marking = change.centre_marking.value_or(section.centre_marking);
        if (change.colour && change.strips.empty())
            section.centre_colour = change.colour;
        for (const Side side : {Side::left, Side::right}) {
            std::vector<Lane>& lanes = section.lanes[side];
            for (std::size_t i = 0; i < lanes.size(); ++i) {
                const auto is_for_it = [&](bool suits) { return is_meant(change, present[side][i], side, suits); };
                const bool is_last = i + 1 == lanes.size();
                if (is_for_it(!is_last && lanes[i].type == LaneType::driving && lanes[i + 1].type == LaneType::driving))
                    lanes[i].marking = change.marking.value_or(lanes[i].marking);
                if (is_for_it(is_last))
                    lanes[i].barrier = change.barrier.value_or(lanes[i].barrier);
                if (change.colour && is_for_it(true))
                    lanes[i].colour = change.colour;
            }
        }
    }

    static void link(std::vector<Lane>& before, const std::vector<std::size_t>& strips_before, std::vector<Lane>& after,
                     const std::vector<std::size_t>& strips_after) {
        for (std::size_t i = 0; i < before.size(); ++i)
            if (const auto same = std::ranges::find(strips_after, strips_before[i]); same != strips_after.end()) {
                Lane& next = after[static_cast<std::size_t>(same - strips_after.begin())];
                before[i].links[end_port] = {next.id};
                next.links[begin_port] = {before[i].id};
            }
    }

    const LanePlan& plan_;
    LaneSection plain_;
    double length_;
    std::vector<LaidStrip> strips_;
};

} // namespace

void lay_lanes(Road& road, const LanePlan& plan) {
    const SectionLayer layer(road, plan);
    road.lane_offset = plan.shift(road.length());
    road.sections = layer.sections({});
    // Sight goes by the road's edges and limits, which the bans leave as they are.
    if (const auto bans = overtaking_bans(road, plan); !bans.left.empty() || !bans.right.empty())
        road.sections = layer.sections(bans);
}

} // namespace roadloom
