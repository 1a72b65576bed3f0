// From `closed` to the closures of single lanes, with their tapers.
#include "scenario/compile/work_zone_plan.hpp"
#include "scenario/compile/work_zone_rules.hpp"

#include <fmt/format.h>

namespace roadloom {
namespace {

constexpr double shoulder_taper = 1.0 / 3; // of a merging taper, as in the MUTCD
constexpr Range one_way_taper{15, 30};     // m: the MUTCD's 50 to 100 ft

class WorkZoneCompiler {
public:
    explicit WorkZoneCompiler(ObstacleSite& site) : site_(site) {}

    void compile(const std::vector<WorkZoneDescription>& descriptions) {
        const std::size_t errors = error_count(site_.state.diagnostics);
        const auto has_failed = [&] { return error_count(site_.state.diagnostics) > errors; };
        for (const WorkZoneDescription& description : descriptions)
            add(description);
        for (ZonePlan& plan : plans_)
            lay_tapers(plan);
        if (!has_failed())
            check_work_zones(plans_, site_);
        if (has_failed())
            return;
        for (const ZonePlan& plan : plans_)
            for (const LaneClosure& closure : plan.zone.closures)
                site_.model.facts[plan.road].closures.push_back(closure);
        for (const ZonePlan& plan : plans_)
            furnish(plan);
    }

private:
    void error(const Source& source, std::string message) const { site_.state.error(source, std::move(message)); }

    void add(const WorkZoneDescription& description) {
        if (site_.node.area() != nullptr)
            return error(description.source, "closed: an area's lanes cannot be closed; close the lane on the course "
                                             "before it, or put cones into the area with 'objects'");
        const std::optional<std::size_t> index = site_.road_named(description.road, description.source);
        if (!index || !site_.holds(*index, description.to, "to"))
            return;
        if (site_.model.facts[*index].junction)
            return error(description.source, fmt::format("closed: {} lies in a junction; close a lane of a road that "
                                                         "leads to it",
                                                         site_.noun(*index)));
        for (const Given<int>& id : description.lanes)
            add_lane(plan_for(description, *index, site_.road(*index).runs_with_s(id.value)), id);
        std::erase_if(plans_, [](const ZonePlan& plan) { return plan.zone.closures.empty(); });
    }

    /// Entries for the same stretch make one zone.
    ZonePlan& plan_for(const WorkZoneDescription& description, std::size_t road, bool runs_with_s) {
        for (ZonePlan& plan : plans_) {
            if (plan.road != road || plan.zone.runs_with_s != runs_with_s ||
                plan.given.from.value != description.from.value || plan.given.to.value != description.to.value)
                continue;
            plan.given.taper = plan.given.taper ? plan.given.taper : description.taper;
            plan.given.spacing = plan.given.spacing ? plan.given.spacing : description.spacing;
            plan.given.speed_limit = plan.given.speed_limit ? plan.given.speed_limit : description.speed_limit;
            return plan;
        }
        ZonePlan& plan = plans_.emplace_back(ZonePlan{description, road, {.runs_with_s = runs_with_s}});
        plan.given.lanes.clear();
        return plan;
    }

    void add_lane(ZonePlan& plan, const Given<int>& id) {
        const Road& road = site_.road(plan.road);
        const std::optional<LaneSlice> lane = site_.lane(plan.road, id, plan.entry());
        if (!lane)
            return;
        if (const LaneType type = lane->lane->type;
            type == LaneType::edge || type == LaneType::median || type == LaneType::verge || type == LaneType::pavement)
            return error(id.source, fmt::format("lane: {} is the {} strip, which cannot be closed; {}", id.value,
                                                name_of(type), site_.driving_lanes(plan.road, plan.entry())));
        if (std::ranges::count(plan.given.lanes, id.value, &Given<int>::value) > 0)
            return error(id.source, fmt::format("lane: {} is closed twice", id.value));
        const Range s{plan.given.from.value, plan.given.to.value};
        plan.given.lanes.push_back(id);
        plan.zone.closures.push_back({id.value, s.within(lane_extent(road, plan.entry(), id.value))});
        plan.zone.approach_limit = std::max(plan.zone.approach_limit, road.speed_limit_in(*lane->lane, plan.entry()));
    }

    /// How many lane changes lead from a lane to an open one, by side. Infinite where none do.
    Sides<double> changes_to_open_lane(const ZonePlan& plan, const LaneSlice& lane) const {
        Sides<double> changes{HUGE_VAL, HUGE_VAL};
        for (const Side side : {Side::left, Side::right}) {
            const auto lanes = driving_lanes_beside(site_.road(plan.road), plan.entry(), lane, side);
            const auto open = std::ranges::find_if(
                lanes, [&](const LaneSlice& each) { return is_open(plans_, site_, plan.road, plan.entry(), each); });
            if (open != lanes.end())
                changes[side] = static_cast<double>(open - lanes.begin()) + 1;
        }
        return changes;
    }

    /// Several lanes are closed one after the other, with a taper's length of straight between two tapers. A shoulder
    /// is closed before the lane beside it.
    void lay_tapers(ZonePlan& plan) {
        const Road& road = site_.road(plan.road);
        WorkZone& zone = plan.zone;
        if (const auto& limit = plan.given.speed_limit; limit && limit->value > zone.approach_limit + 1e-9)
            return error(limit->source, fmt::format("speed_limit: a work zone's may be at most the road's, {}",
                                                    quantity_text(zone.approach_limit, Dimension::speed)));
        if (plan.given.speed_limit)
            zone.speed_limit = plan.given.speed_limit->value;
        zone.spacing = plan.given.spacing.value_or(cone_spacing(zone.speed_limit.value_or(zone.approach_limit)));
        zone.has_lights = std::ranges::any_of(zone.closures, [&](const LaneClosure& closure) {
            return can_take_turns(site_, plan.road, plan.entry(), *road.lane(plan.entry(), closure.lane));
        });
        const double taper = taper_of(plan);
        std::vector<LaneClosure> laid = zone.closures;
        for (std::size_t number = 0; number < laid.size(); ++number) {
            LaneClosure& closure = laid[number];
            const std::optional<Stagger> stagger = stagger_of(plan, *road.lane(plan.entry(), closure.lane));
            if (!stagger)
                return refuse_last_lane(site_, plan, plan.given.lanes[number], plan.entry());
            if (!has_room(plan, closure.lane, stagger->tapers_before + stagger->tapers, taper))
                return;
            (zone.runs_with_s ? closure.s.low : closure.s.high) -= plan.travel() * stagger->tapers_before * taper;
            const double entry = zone.runs_with_s ? closure.s.low : just_within(closure.s, closure.s.high);
            closure.lane = lane_along(road, plan.entry(), closure.lane, entry).value_or(closure.lane);
            closure.taper = stagger->tapers * taper;
            closure.merges_to = stagger->merges_to;
            closure.is_one_way_working = stagger->takes_turns;
            if (plan.given.has_lines && road.lane(entry, closure.lane)->lane->type == LaneType::driving)
                closure.taper_line = site_.state.network.country->markings.works;
        }
        zone.closures = laid;
        zone.extent = laid.front().s;
        for (const LaneClosure& closure : laid) {
            const Range s =
                closure.is_one_way_working ? between_stop_lines(road, closure) : closure.with_taper(zone.runs_with_s);
            zone.extent = zone.extent.including(s.low).including(s.high);
        }
    }

    /// m, of each driving lane.
    double taper_of(const ZonePlan& plan) const {
        double width = 0;
        for (const LaneClosure& closure : plan.zone.closures)
            width = std::max(width, site_.road(plan.road).lane(plan.entry(), closure.lane)->t.size());
        const double usual = merging_taper(width, plan.zone.speed_limit.value_or(plan.zone.approach_limit));
        return plan.given.taper       ? plan.given.taper->value
               : plan.zone.has_lights ? one_way_taper.clamp(usual / 2)
                                      : usual;
    }

    /// Where one lane's taper lies, counted in tapers of a driving lane.
    struct Stagger {
        double tapers_before = 0; // from its end to the zone's entry
        double tapers = 1;        // its length
        Sides<bool> merges_to;
        bool takes_turns = false;
    };

    /// Nothing where no open lane can be reached.
    std::optional<Stagger> stagger_of(const ZonePlan& plan, const LaneSlice& lane) const {
        const Road& road = site_.road(plan.road);
        if (can_take_turns(site_, plan.road, plan.entry(), lane))
            return Stagger{0, 1, {lane.lane->id<0, lane.lane->id> 0}, true};
        if (lane.lane->type == LaneType::driving) {
            const auto [left, right] = changes_to_open_lane(plan, lane);
            const double least = std::min(left, right);
            return least < HUGE_VAL ? std::optional(Stagger{2 * (least - 1), 1, {left == least, right == least}})
                                    : std::nullopt;
        }
        const Side inward = lane.lane->id < 0 ? Side::left : Side::right;
        const bool is_inner = driving_lanes_beside(road, plan.entry(), lane, inward).empty() &&
                              !driving_lanes_beside(road, plan.entry(), lane, opposite(inward)).empty();
        const Side side = is_inner ? opposite(inward) : inward;
        const bool is_alone = std::ranges::none_of(plan.zone.closures, [&](const LaneClosure& closure) {
            return road.lane(plan.entry(), closure.lane)->lane->type == LaneType::driving;
        });
        Stagger stagger{0, plan.given.taper && is_alone ? 1 : shoulder_taper};
        stagger.merges_to[side] = true;
        const std::vector<LaneSlice> beside = driving_lanes_beside(road, plan.entry(), lane, side);
        if (!beside.empty() && std::ranges::count(plan.given.lanes, beside.front().lane->id, &Given<int>::value) > 0)
            if (const std::optional<Stagger> next = stagger_of(plan, beside.front()))
                stagger.tapers_before = next->tapers_before + next->tapers;
        return stagger;
    }

    /// Whether that many tapers fit between the lane's beginning and the zone.
    bool has_room(const ZonePlan& plan, int lane, double tapers, double taper) const {
        const Road& road = site_.road(plan.road);
        const Range extent = lane_extent(road, plan.entry(), lane);
        const double begin = plan.zone.runs_with_s ? extent.low : extent.high;
        const double room = std::abs(plan.entry() - begin);
        if (tapers * taper <= room + 1e-6)
            return true;
        const bool is_road = begin == 0 || begin == road.length();
        error(
            plan.entry_source(),
            fmt::format("{}: lane {} needs {:.0f} m of taper before the closure, but {} {} {:.0f} m before it; set "
                        "'{}' to {:.0f} m, or 'taper' to {:.0f} m",
                        plan.entry_key(), lane, std::ceil(tapers * taper), is_road ? site_.noun(plan.road) : "the lane",
                        plan.zone.runs_with_s ? "begins" : "ends", room, plan.entry_key(),
                        plan.zone.runs_with_s ? std::ceil(begin + tapers * taper) : std::floor(begin - tapers * taper),
                        std::floor(room / tapers)));
        return false;
    }

    void furnish(const ZonePlan& plan) {
        const Road& road = site_.road(plan.road);
        RoadFacts& facts = site_.model.facts[plan.road];
        for (const LaneClosure& closure : plan.zone.closures) {
            const Range whole = closure.with_taper(plan.zone.runs_with_s);
            const double rows = closure.merges_to.left && closure.merges_to.right ? 2 : 1;
            if (!site_.has_room_for(rows * std::ceil(whole.size() / plan.zone.spacing), plan.given.source))
                return;
            std::ranges::move(devices_of(road, closure, plan.zone.spacing, facts.closures),
                              std::back_inserter(facts.obstacles));
        }
        regulate(plan.zone, plan);
        if (!plan.zone.has_lights)
            return;
        add_one_way_lights(plan.zone.closures.at(plan.one_way_closure()), plan.given.green, site_);
        WorkZone oncoming = plan.zone;
        oncoming.closures.clear();
        oncoming.runs_with_s = !oncoming.runs_with_s;
        oncoming.approach_limit =
            road.speed_limit_on(oncoming.runs_with_s ? road.drive_on : opposite(road.drive_on), plan.entry());
        regulate(oncoming, plan);
    }

    void regulate(const WorkZone& zone, const ZonePlan& plan) {
        set_work_zone_limit(zone, plan.road, site_);
        if (plan.given.has_lines)
            paint_work_zone(zone, plan.road, site_);
        if (plan.given.has_signs)
            put_up_work_zone_signs(zone, plan.road, site_);
    }

    ObstacleSite& site_;
    std::vector<ZonePlan> plans_;
};

} // namespace

void compile_work_zones(const std::vector<WorkZoneDescription>& descriptions, ObstacleSite& site) {
    if (!descriptions.empty())
        WorkZoneCompiler(site).compile(descriptions);
}

} // namespace roadloom
