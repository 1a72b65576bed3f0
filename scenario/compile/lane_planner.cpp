#include "scenario/compile/lane_planner.hpp"

#include <fmt/format.h>

#include <utility>

namespace roadloom {
namespace {

constexpr double span_slack = 0.01;       // m; messages round lengths to this
constexpr double steepest_lane_taper = 3; // m along for each m across, where traffic has to follow it
constexpr double kerb_taper = 5;          // likewise, by default, where it need not
constexpr double parking_taper = 1.5;     // likewise, at the ends of a row of bays
constexpr double bus_bay_width = 3;       // m
constexpr double longest_by_sight = 5e5;  // m; each piece works it out anew
constexpr double most_parking = 1e5;      // m of rows on a course

/// By LaneType: m of a strip that is added. A driving lane takes after its neighbours.
constexpr std::array usual_strip_widths{3.5, 0.5, 2.5, 1.5, 1.5, 2.5, 2.0, 1.85, 3.25, 1.5};
/// By LaneType: its usual place, from the centre outward.
constexpr std::array strip_ranks{1, 5, 5, 0, 7, 6, 4, 3, 2, 0};

int rank_of(LaneType type) {
    return strip_ranks.at(static_cast<std::size_t>(type));
}

/// How far a change moves the lines of the road sideways, m.
struct Sidestep {
    double of_traffic = 0; ///< the lines of driving lanes
    double of_kerb = 0;    ///< the lines outside those

    void add(bool moves_traffic, double metres) { (moves_traffic ? of_traffic : of_kerb) += metres; }
};

class LanePlanner {
public:
    LanePlanner(const Course& course, Compilation& state) : course_(course), state_(state) {
        for (const Side side : {Side::left, Side::right})
            for (const Strip& strip : course.cross_section.strips[side])
                insert({strip, side}, plan_.order[side].size());
    }

    void add_all(const LaneChangesDescription& description) {
        // Tapers go by the limits, wherever those stand in the list.
        for (const StretchDescription& stretch : description.stretches)
            if (stretch.change.speed_limit && !is_for_lanes(stretch))
                limits_.changes.push_back({.span = given_span(stretch),
                                           .sides = sides_of(stretch),
                                           .speed_limit = stretch.change.speed_limit});
        // A lane's number counts on the entries above, so the first fault ends it.
        for (const StretchDescription& stretch : description.stretches)
            if (is_sound_)
                add_stretch(stretch);
        for (const ParkingDescription& row : description.parking)
            for (const Side side : {Side::left, Side::right})
                if (is_sound_ && own_sides(row)[side])
                    add_parking(row, side);
        for (const BusStopDescription& stop : description.bus_stops)
            for (const Side side : {Side::left, Side::right})
                if (is_sound_ && own_sides(stop)[side])
                    add_bus_stop(stop, side);
    }

    bool is_sound() const { return is_sound_; }
    const LanePlan& plan() const { return plan_; }
    const std::vector<Source>& sources() const { return sources_; }

private:
    void fail(const Source& source, std::string message) {
        if (std::exchange(is_sound_, false))
            state_.error(source, std::move(message));
    }

    static Sides<bool> chosen_sides(SideChoice choice) {
        return {choice != SideChoice::right, choice != SideChoice::left};
    }

    /// By default that of the traffic towards END.
    Sides<bool> own_sides(const SpanDescription& entry) const {
        return chosen_sides(entry.side.value_or(course_.drive_on == Side::left ? SideChoice::left : SideChoice::right));
    }

    Range place_of(const ChangeSpan& span) const {
        const auto place = [&](double s) { return s < 0 ? course_.length + s : std::min(s, course_.length); };
        return {place(span.from), place(span.to)};
    }

    ChangeSpan given_span(const SpanDescription& entry) const {
        ChangeSpan span{entry.from ? entry.from->value : 0, entry.to ? entry.to->value : HUGE_VAL};
        if (std::abs(place_of(span).low) <= span_slack)
            span.from = 0;
        if (place_of(span).high >= course_.length - span_slack)
            span.to = HUGE_VAL;
        return span;
    }

    ChangeSpan checked_span(const SpanDescription& entry) {
        for (const auto& [key, end] : {std::pair{"from", &entry.from}, {"to", &entry.to}})
            if (*end && std::abs((*end)->value) > course_.length + span_slack)
                fail((*end)->source, fmt::format("{}: {:.10g} m lies off the course, which is {:.2f} m long", key,
                                                 (*end)->value, course_.length));
        const ChangeSpan span = given_span(entry);
        if (const Range s = place_of(span); s.size() < span_slack)
            fail(entry.to ? entry.to->source : entry.source,
                 fmt::format("to: it must lie beyond 'from', which is at {:.10g} m, but is at {:.10g} m", s.low,
                             s.high));
        return span;
    }

    /// RAS-K's length for a shift, at which the limit takes some 1.4 m/s² sideways; unconfirmed.
    double usual_taper(Sidestep step, Sides<bool> sides, double s) const {
        double limit = 0;
        for (const Side side : {Side::left, Side::right})
            for (const double near : {s - span_slack, s + span_slack})
                if (sides[side])
                    limit = std::max(limit, limits_.limit_at(side, near, course_.length).value_or(course_.speed_limit));
        return std::ceil(std::max({3.6 * limit * std::sqrt(step.of_traffic / 3), steepest_lane_taper * step.of_traffic,
                                   kerb_taper * step.of_kerb, 1.0}) -
                         1e-6);
    }

    void set_tapers(ChangeSpan& span, const SpanDescription& entry, Sidestep step, Sides<bool> sides) {
        const Range s = place_of(span);
        const double least = std::ceil(steepest_lane_taper * step.of_traffic - 1e-6);
        for (const std::size_t end : {begin_port, end_port}) {
            if (end == begin_port ? span.holds_at_begin() : span.holds_at_end())
                continue;
            const double taper = span.tapers.at(end) =
                entry.tapers ? entry.tapers->value.at(end)
                             : usual_taper(step, sides, end == begin_port ? s.low : s.high);
            const double room = end == begin_port ? s.low : course_.length - s.high;
            if (taper < least)
                fail(entry.tapers->source,
                     fmt::format("taper: {:g} m is too short for lanes that move by {:g} m; it needs {:g} m at least",
                                 taper, step.of_traffic, least));
            if (taper > room + 1e-6)
                fail(entry.source, no_room_message(end, taper, room >= std::max(least, 1.0) ? room : 0));
        }
    }

    std::string no_room_message(std::size_t end, double taper, double shorter) const {
        const std::string_view key = end == begin_port ? "from" : "to";
        return fmt::format("{0}: the taper of {1:g} m reaches beyond {2}; write '{0}: {3:.10g}'{4}, or leave '{0}' out",
                           key, taper, end == begin_port ? "BEGIN" : "END",
                           end == begin_port ? taper : std::floor(course_.length - taper),
                           shorter > 0 ? fmt::format(" or 'taper: {:g}'", std::floor(shorter)) : "");
    }

    std::vector<std::size_t> strips_at(Side side, double s) const { return plan_.strips_at(side, s, course_.length); }
    double width_at(std::size_t strip, double s) const { return plan_.width_of(strip, course_.length).at(s).value; }
    bool is_driving(std::size_t strip) const { return plan_.strips[strip].type == LaneType::driving; }

    std::optional<std::size_t> numbered_strip(const Given<int>& lane, std::string_view key, double s) {
        if (const auto strip = plan_.strip_at(lane.value, s, course_.length))
            return strip;
        const Sides<std::vector<std::size_t>> present{strips_at(Side::left, s), strips_at(Side::right, s)};
        std::vector<std::string> all;
        for (const Side side : {Side::right, Side::left})
            for (std::size_t i = 0; i < present[side].size(); ++i)
                all.push_back(fmt::format("{}{} {}", side == Side::left ? "" : "-", i + 1,
                                          name_of(plan_.strips[present[side][i]].type)));
        fail(lane.source, fmt::format("{}: there is no lane {} at s = {:.10g}; there are {}", key, lane.value, s,
                                      fmt::join(all, ", ")));
        return std::nullopt;
    }

    std::size_t position_of(std::size_t strip) const {
        const std::vector<std::size_t>& order = plan_.order[plan_.strips[strip].side];
        return static_cast<std::size_t>(std::ranges::find(order, strip) - order.begin());
    }

    /// Outside the last strip that does not usually lie further out.
    std::size_t usual_position(LaneType type, Side side) const {
        const std::vector<std::size_t>& order = plan_.order[side];
        const auto last = std::find_if(order.rbegin(), order.rend(), [&](std::size_t strip) {
            return rank_of(plan_.strips[strip].type) <= rank_of(type);
        });
        return static_cast<std::size_t>(order.rend() - last);
    }

    std::size_t insert(const PlannedStrip& strip, std::size_t position) {
        std::vector<std::size_t>& order = plan_.order[strip.side];
        order.insert(order.begin() + static_cast<std::ptrdiff_t>(position), plan_.strips.size());
        plan_.strips.push_back(strip);
        return plan_.strips.size() - 1;
    }

    /// Whether it is a driving lane, or one lies outside it at s.
    bool moves_traffic(std::size_t strip, double s) const {
        return is_driving(strip) || std::ranges::any_of(strips_at(plan_.strips[strip].side, s), [&](std::size_t other) {
                   return is_driving(other) && position_of(other) > position_of(strip);
               });
    }

    double usual_width(LaneType type, Side side, double s) const {
        double width = usual_strip_widths.at(static_cast<std::size_t>(type));
        for (const Side each : {opposite(side), side})
            for (const std::size_t strip : strips_at(each, s))
                if (type == LaneType::driving && is_driving(strip))
                    width = plan_.strips[strip].width;
        return width;
    }

    std::vector<std::size_t> open_strips(const StretchDescription& stretch, const ChangeSpan& span) {
        const double s = place_of(span).low;
        const auto open = [&](Side side, std::size_t position) {
            const double width = stretch.change.width.value_or(usual_width(*stretch.add, side, s));
            return insert({{*stretch.add, width}, side, span}, position);
        };
        if (stretch.inside || stretch.outside) {
            const auto beside = stretch.inside ? numbered_strip(*stretch.inside, "inside", s)
                                               : numbered_strip(*stretch.outside, "outside", s);
            if (!beside)
                return {};
            return {open(plan_.strips[*beside].side, position_of(*beside) + (stretch.inside ? 0 : 1))};
        }
        std::vector<std::size_t> opened;
        for (const Side side : {Side::left, Side::right})
            if (own_sides(stretch)[side])
                opened.push_back(open(side, usual_position(*stretch.add, side)));
        return opened;
    }

    /// The new strip widens as the old one narrows. Of the two, a driving lane lies towards the other driving lanes.
    std::size_t replacement_for(std::size_t old, const StretchDescription& stretch, const ChangeSpan& span) {
        const double s = place_of(span).low;
        const Side side = plan_.strips[old].side;
        const bool is_traffic_inside = std::ranges::any_of(strips_at(side, s), [&](std::size_t other) {
            return is_driving(other) && position_of(other) < position_of(old);
        });
        const bool goes_inside = is_traffic_inside == (stretch.type == LaneType::driving);
        const double width = stretch.change.width.value_or(std::max(width_at(old, s), span_slack));
        return insert({{*stretch.type, width}, side, span}, position_of(old) + (goes_inside ? 0 : 1));
    }

    /// The greater of the two sides'.
    Sidestep sidestep_of(const LaneChange& change, const std::vector<std::size_t>& opened, double s) const {
        Sides<Sidestep> steps;
        for (const std::size_t strip : opened)
            if (!change.removes || !moves_traffic(strip, s) || is_driving(strip))
                steps[plan_.strips[strip].side].add(moves_traffic(strip, s), plan_.strips[strip].width);
        for (const Side side : {Side::left, Side::right}) {
            Sidestep old;
            for (const std::size_t strip : strips_at(side, s))
                if ((change.removes || change.width) && is_meant(change, strip, side, is_driving(strip)))
                    old.add(moves_traffic(strip, s), std::abs(width_at(strip, s) - change.width.value_or(0)));
            steps[side] = {std::max(steps[side].of_traffic, old.of_traffic),
                           std::max(steps[side].of_kerb, old.of_kerb)};
        }
        return {std::max(steps.left.of_traffic, steps.right.of_traffic) + std::abs(change.shift),
                std::max(steps.left.of_kerb, steps.right.of_kerb)};
    }

    void add_stretch(const StretchDescription& stretch) {
        LaneChange change = stretch.change;
        change.span = checked_span(stretch);
        const double s = place_of(change.span).low;
        for (const Given<int>& lane : stretch.lanes)
            if (const auto strip = numbered_strip(lane, change.removes ? "remove" : "lane", s))
                if (std::ranges::count(change.strips, *strip) == 0)
                    change.strips.push_back(*strip);
        check_reach(change, stretch.source);
        if (!is_sound_)
            return;
        std::vector<std::size_t> opened = stretch.add ? open_strips(stretch, change.span) : std::vector<std::size_t>();
        if (stretch.type)
            for (const std::size_t old : change.strips)
                opened.push_back(replacement_for(old, stretch, change.span));
        if (stretch.add || stretch.type)
            change.width.reset();
        change.removes = change.removes || stretch.type;
        change.sides = sides_of(stretch);

        if (change.removes || change.width || change.shift != 0 || !opened.empty())
            set_tapers(change.span, stretch, sidestep_of(change, opened, s), change.sides);
        else if (stretch.tapers)
            fail(stretch.tapers->source,
                 "taper: only a stretch that adds, removes, retypes, resizes or shifts has one");
        record_parts(std::move(change), opened, stretch);
    }

    /// Beside `add`, `remove` or `type`, a limit is for the whole side. Lines are for the strips that open, if any.
    void record_parts(LaneChange change, const std::vector<std::size_t>& opened, const StretchDescription& stretch) {
        for (const std::size_t strip : opened)
            plan_.strips[strip].added = change.span;
        if (std::exchange(change.removes, false))
            record({.span = change.span, .strips = change.strips, .removes = true}, stretch.source);
        if (!is_for_lanes(stretch)) {
            change.strips = opened;
            if (const auto limit = std::exchange(change.speed_limit, std::nullopt))
                record({.span = change.span, .sides = change.sides, .speed_limit = limit}, stretch.source);
        }
        record(std::move(change), stretch.source);
    }

    static bool is_for_lanes(const StretchDescription& stretch) {
        return !stretch.lanes.empty() && !stretch.change.removes && !stretch.type;
    }

    void check_reach(const LaneChange& change, const Source& source) {
        if (change.shift != 0 && (change.span.holds_at_begin() || change.span.holds_at_end()))
            fail(source, "shift: a road cannot be shifted at a port; give a 'from' and a 'to' that leave room for "
                         "both tapers");
        if (change.overtaking == Overtaking::by_sight && place_of(change.span).size() > longest_by_sight)
            fail(source, fmt::format("overtaking: by_sight may hold for {:g} km at most", longest_by_sight / 1000));
    }

    Sides<bool> sides_of(const StretchDescription& stretch) const {
        std::vector<Given<int>> lanes = stretch.lanes;
        if (const auto& beside = stretch.inside ? stretch.inside : stretch.outside)
            lanes.push_back(*beside);
        if (lanes.empty())
            return stretch.add ? own_sides(stretch) : chosen_sides(stretch.side.value_or(SideChoice::both));
        Sides<bool> sides;
        for (const Given<int>& lane : lanes)
            sides[lane.value > 0 ? Side::left : Side::right] = true;
        return sides;
    }

    void record(LaneChange change, const Source& source) {
        plan_.changes.push_back(std::move(change));
        sources_.push_back(source);
    }

    /// Opens a strip where one of the type `beside` would open.
    void open_bay(const PlannedStrip& strip, LaneType beside, const Source& source) {
        record({.span = *strip.added, .strips = {insert(strip, usual_position(beside, strip.side))}}, source);
    }

    void add_parking(const ParkingDescription& given, Side side) {
        ParkingRow row{checked_span(given), side, given.layout, given.occupancy};
        const Range s = place_of(row.span);
        if (s.size() < row.pitch())
            fail(given.source,
                 fmt::format("parking: one bay needs {:g} m, and this row has {:g} m", row.pitch(), s.size()));
        parking_length_ += s.size();
        if (parking_length_ > most_parking)
            fail(given.source, fmt::format("parking: a course may have {:g} km of rows in all", most_parking / 1000));
        for (const ParkingRow& other : plan_.parking)
            if (const Range taken = place_of(other.span); other.side == side && taken.within(s).size() > 0)
                fail(given.source,
                     fmt::format("parking: this side has a row from {:g} to {:g} m already", taken.low, taken.high));
        if (!is_sound_)
            return;
        const std::vector<std::size_t> present = strips_at(side, s.middle());
        const auto strip =
            std::ranges::find(present, LaneType::parking, [&](std::size_t each) { return plan_.strips[each].type; });
        const double there = strip != present.end() ? width_at(*strip, s.middle()) : 0;
        const double usual = row.layout == BayLayout::parallel ? 2 : 5;
        const double width = given.width.value_or(there >= row.least_width() ? there : usual);
        if (width != there) {
            const double taper = std::ceil(parking_taper * std::abs(width - there));
            SpanDescription tapered = given;
            tapered.tapers = given.tapers.value_or(Given<std::array<double, 2>>{{taper, taper}, given.source});
            set_tapers(row.span, tapered, {}, {});
            if (strip == present.end())
                open_bay({{LaneType::parking, width}, side, row.span}, LaneType::parking, given.source);
            else
                record({.span = row.span, .strips = {*strip}, .width = width}, given.source);
        }
        plan_.parking.push_back(row);
    }

    void add_bus_stop(const BusStopDescription& given, Side side) {
        const double taper = given.has_bay ? kerb_taper * bus_bay_width : 0;
        const double s = given.s.value < 0 ? course_.length + given.s.value : given.s.value;
        const Range room = Range{0, course_.length}.widened(-given.length / 2 - taper - 1);
        if (room.size() < 0)
            return fail(given.s.source,
                        fmt::format("s: the stop needs a course of {:g} m", course_.length - room.size()));
        if (!room.contains(s))
            return fail(given.s.source, fmt::format("s: the stop reaches beyond the course; {:.10g} would work",
                                                    s < room.low ? std::ceil(room.low) : std::floor(room.high)));
        const std::vector<std::size_t> present = strips_at(side, s);
        if (std::ranges::none_of(present, [&](std::size_t strip) {
                return is_driving(strip) || plan_.strips[strip].type == LaneType::bus;
            }))
            return fail(given.source, "side: no lane for a bus lies on this side");
        const ChangeSpan span{given.s.value - given.length / 2, given.s.value + given.length / 2, {taper, taper}};
        plan_.bus_stops.push_back({span, side});
        if (!given.has_bay)
            return;
        for (const std::size_t strip : plan_.order[side])
            if (plan_.strips[strip].type == LaneType::parking)
                record({.span = span, .strips = {strip}, .removes = true}, given.source);
        open_bay({{LaneType::bus, bus_bay_width}, side, span, true}, LaneType::cycling, given.source);
    }

    const Course& course_;
    Compilation& state_;
    LanePlan plan_;
    LanePlan limits_; ///< just the changes that set a side's limit
    std::vector<Source> sources_;
    double parking_length_ = 0; ///< m
    bool is_sound_ = true;
};

} // namespace

std::optional<std::vector<Source>> plan_lanes(const LaneChangesDescription& description, Course& course,
                                              Compilation& state) {
    LanePlanner planner(course, state);
    course.lanes = planner.plan();
    if (description.faulty)
        return std::nullopt;
    planner.add_all(description);
    if (!planner.is_sound())
        return std::nullopt;
    course.lanes = planner.plan();
    return planner.sources();
}

} // namespace roadloom
