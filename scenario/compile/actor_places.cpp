// Where on its node an actor plays: on a road, or in a junction.
#include "base/text.hpp"
#include "scenario/compile/steps.hpp"

#include <fmt/format.h>

namespace roadloom {
namespace {

class ActorPlacer {
public:
    ActorPlacer(const ActorDescription& description, Actor& actor, std::size_t node, Compilation& state)
        : description_(description), actor_(actor), node_(state.network.nodes[node]), ports_(state.port_names[node]),
          state_(state) {}

    void on_course(const Course& course) {
        if (crosses())
            return refuse(fmt::format("belongs in an area or on a map, and '{}' is neither", node_.name));
        if (description_.road)
            state_.error(description_.road->source,
                         fmt::format("road: '{}' is a course, which is one road", node_.name));
        check_at(course.length, in_quotes(node_.name));
        if (!course.lanes.changes_anything())
            return check_lanes(lane_section(course.cross_section),
                               "the cross section " + in_quotes(course.cross_section.name), true);
        const Road road = course_road(course, course_line(course, Key()));
        if (!std::isnan(actor_.settings.at))
            return check_lanes(road.section_at(actor_.settings.at),
                               fmt::format("'{}' at s = {:g}", node_.name, actor_.settings.at), true);
        const auto most_lanes = [](const LaneSection& section) {
            return std::max(driving_lanes(section, Side::left), driving_lanes(section, Side::right));
        };
        check_lanes(*std::ranges::max_element(road.sections, {}, most_lanes), in_quotes(node_.name), true);
    }

    void in_area(const Area& area) {
        if (crosses())
            return across_area(area);
        if (is_on_foot(actor_.type))
            return at_arm(area);
        if (area.is_roundabout && is_oncoming())
            refuse("needs an oncoming lane, which a roundabout does not have");
        if (description_.road)
            state_.error(description_.road->source,
                         "road: in an area, a vehicle's 'at' counts from where the driver enters");
        double longest = 0;
        int most_lanes = 0;
        for (const AreaRoute& route : area.routes) {
            double length = 0;
            for (const std::size_t road : route.roads)
                length += area.roads[road].length();
            longest = std::max(longest, length);
            most_lanes = std::max(most_lanes, route.from_lane);
        }
        check_at(longest, "the longest way through " + in_quotes(node_.name));
        if (actor_.type == ActorType::cut_in && most_lanes == 1)
            lacks("two lanes in one direction", in_quotes(node_.name));
    }

    void on_map(const Map& map) {
        if (crosses())
            return across_junction(map);
        if (!description_.road)
            return refuse(fmt::format("needs a 'road': the id of one of the roads of '{}'", node_.name));
        const std::optional<std::size_t> index = named_road(node_, *description_.road, state_);
        if (!index)
            return;
        actor_.road = *index;
        const Road& road = map.roads[*index];
        const LaneSection& section =
            road.section_at(std::isnan(actor_.settings.at) ? road.length() / 2 : actor_.settings.at);
        check_at(road.length(), "road " + road.id);
        if (driving_lanes(section, Side::left) + driving_lanes(section, Side::right) == 0)
            lacks("a driving lane", "road " + road.id);
        check_lanes(section, "road " + road.id, false);
    }

private:
    bool crosses() const { return actor_.type == ActorType::crossing || description_.from; }
    bool is_oncoming() const { return actor_.type == ActorType::oncoming || actor_.type == ActorType::stream; }
    void refuse(const std::string& why) {
        state_.error(actor_.source, fmt::format("the actor '{}' {}", actor_.name, why));
    }
    void lacks(std::string_view what, const std::string& road) {
        refuse(fmt::format("needs {}, which {} does not have", what, road));
    }
    static std::ptrdiff_t driving_lanes(const LaneSection& section, Side side) {
        return std::ranges::count(section.lanes[side], LaneType::driving, &Lane::type);
    }

    void check_at(double length, const std::string& road) {
        if (length > 0 && actor_.settings.at > length)
            state_.error(description_.at_source,
                         fmt::format("at: {:.10g} m lies past the end of {}, which is {:.2f} m long",
                                     actor_.settings.at, road, length));
    }

    /// Unless the road `is_alone`, the other direction may be a road of its own.
    void check_lanes(const LaneSection& section, const std::string& road, bool is_alone) {
        const auto [fewer, more] =
            std::minmax({driving_lanes(section, Side::left), driving_lanes(section, Side::right)});
        if (actor_.type == ActorType::cut_in && more == 1)
            lacks("two lanes in one direction", road);
        if (is_oncoming() && is_alone && more > 0 && fewer == 0)
            lacks("an oncoming lane", road);
    }

    /// It goes by the outermost lane that leads in from the port, or by the straightest where that forks at once.
    void at_arm(const Area& area) {
        if (!description_.road || std::isnan(actor_.settings.at))
            return refuse(fmt::format(
                "needs a 'road', the port of '{}' whose arm it crosses, and 'at', the m from that port", node_.name));
        const auto port = ports_.resolve(*description_.road, "road", state_.diagnostics);
        if (!port || area.routes.empty())
            return;
        const AreaRoute& route = *std::ranges::min_element(area.routes, {}, [&](const AreaRoute& each) {
            return std::tuple(each.from_port != *port, -each.from_lane, std::abs(area.turn_of(each)));
        });
        if (route.from_port != *port)
            return state_.error(description_.road->source,
                                fmt::format("road: no lane leads from {} into the area", area.ports[*port].name));
        actor_.road = route.roads.front();
        check_at(area.roads[actor_.road].length(), "the arm at " + area.ports[*port].name);
    }

    void across_area(const Area& area) {
        const auto from = ports_.resolve(*description_.from, "from", state_.diagnostics);
        const auto to = description_.to ? ports_.resolve(*description_.to, "to", state_.diagnostics) : from;
        if (!from || !to || area.routes.empty())
            return;
        if (area.is_roundabout)
            return refuse("cannot cross a roundabout");
        if (node_.ports[*from].alternatives.empty() && !has_error(state_.diagnostics))
            state_.warning(description_.from->source,
                           fmt::format("from: no road is connected to {}, so '{}' cannot come", area.ports[*from].name,
                                       actor_.name));
        const auto misfit = [&](const AreaRoute& route) {
            return std::pair(route.from_port != *from || (description_.to && route.to_port != *to),
                             std::abs(area.turn_of(route)));
        };
        const AreaRoute& best = *std::ranges::min_element(area.routes, {}, misfit);
        if (misfit(best).first)
            return no_lane_leads(area.ports[*from].name, "into the area");
        if (actor_.type == ActorType::stream && node_.ports[best.to_port].alternatives.empty() &&
            !has_error(state_.diagnostics))
            state_.warning(actor_.source, fmt::format("no road is connected to {}, so the stream '{}' cannot drive off",
                                                      area.ports[best.to_port].name, actor_.name));
        for (const AreaRoute& route : area.routes) {
            if (route.from_port == *from)
                actor_.entries.push_back({route.roads.front()});
            if (route.to_port == best.to_port)
                actor_.exits.push_back({route.roads.back()});
        }
    }

    /// The carriageways outside junctions whose `end` is the named one: "12" is either end, "12_BEGIN" one.
    std::vector<std::size_t> ways_named(const Map& map, const Name& name, std::size_t (Carriageway::*end)() const) {
        std::vector<std::size_t> found;
        for (std::size_t index = 0; index < map.carriageways.size(); ++index) {
            const Carriageway& way = map.carriageways[index];
            const std::string& id = map.roads[way.road].id;
            const std::size_t own = (way.*end)();
            if (map.facts[way.road].junctions_at.at(own) && !map.facts[way.road].junction &&
                (name.value == id || lower_case(name.value) == lower_case(id) + (own == end_port ? "_end" : "_begin")))
                found.push_back(index);
        }
        return found;
    }

    void across_junction(const Map& map) {
        const Name& from = *description_.from;
        const std::vector<std::size_t> ins = ways_named(map, from, &Carriageway::exit);
        if (ins.size() > 1)
            return state_.error(
                from.source,
                fmt::format("from: both ends of road {0} lead into a junction; say {0}_BEGIN or {0}_END", from.value));
        if (ins.empty())
            return state_.error(from.source, fmt::format("from: '{}' has no road {} that leads into a junction",
                                                         node_.name, in_quotes(from.value)));
        const std::vector<std::size_t> outs =
            description_.to ? ways_named(map, *description_.to, &Carriageway::entry) : std::vector<std::size_t>();
        if (description_.to && outs.empty())
            return state_.error(description_.to->source,
                                fmt::format("to: '{}' has no road {} that leads out of a junction", node_.name,
                                            in_quotes(description_.to->value)));
        const auto heading = [&](const Carriageway& way, std::size_t end) {
            return map.roads[way.road].line->at(map.roads[way.road].s_of(end)).heading + (way.with_s ? 0 : pi);
        };
        const Carriageway& in = map.carriageways[ins.front()];
        double least_turn = HUGE_VAL;
        for (std::size_t at : in.next) {
            std::vector<DirectedRoad> through;
            for (; map.facts[map.carriageways[at].road].junction && !map.carriageways[at].next.empty() &&
                   through.size() < map.roads.size();
                 at = map.carriageways[at].next.front())
                through.push_back({map.carriageways[at].road, map.carriageways[at].with_s});
            if (through.empty())
                continue;
            actor_.entries.push_back(through.front());
            const Carriageway& out = map.carriageways[at];
            const double turn = std::abs(wrap_angle(heading(out, out.entry()) - heading(in, in.exit())));
            if (turn < least_turn && (!description_.to || std::ranges::count(outs, at) > 0)) {
                least_turn = turn;
                actor_.road = through.front().road;
                actor_.exits = through;
            }
        }
        if (actor_.exits.empty())
            no_lane_leads(from.value, "through a junction");
    }

    void no_lane_leads(const std::string& from, const char* anywhere) {
        state_.error(description_.from->source,
                     fmt::format("from: no lane leads from {} {}", from,
                                 description_.to ? "to " + description_.to->value : anywhere));
    }

    const ActorDescription& description_;
    Actor& actor_;
    const Node& node_;
    const NameTable& ports_;
    Compilation& state_;
};

} // namespace

void place_actor(const ActorDescription& description, Actor& actor, std::size_t node, Compilation& state) {
    ActorPlacer placer(description, actor, node, state);
    if (const Course* course = state.network.nodes[node].course())
        placer.on_course(*course);
    else if (const Area* area = state.network.nodes[node].area())
        placer.in_area(*area);
    else if (const Map* map = state.network.nodes[node].map())
        placer.on_map(*map);
}

} // namespace roadloom
