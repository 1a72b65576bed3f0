#include "base/text.hpp"
#include "network/opendrive/read_parts.hpp"

#include <fmt/core.h>

namespace roadloom::opendrive {
namespace {

constexpr double widest_link_gap = 10;      // m
constexpr std::size_t most_contacts = 1000; // of one end of a road

class LinkReader {
public:
    LinkReader(const IdTable& road_ids, const IdTable& junction_ids, Map& map)
        : road_ids_(road_ids), junction_ids_(junction_ids), map_(map) {}

    void read_road(const Element& element, std::size_t road) {
        if (element.has("junction") && element.text("junction") != "-1")
            map_.facts[road].junction = find(junction_ids_, element, "junction", "junction");
        for (const std::size_t end : {begin_port, end_port}) {
            const Element link = element.child("link").child(end == begin_port ? "predecessor" : "successor");
            if (!link.has("elementId"))
                continue;
            if (link.text("elementType") == "junction") {
                map_.facts[road].junctions_at.at(end) = find(junction_ids_, link, "elementId", "junction");
            } else if (const auto other = find(road_ids_, link, "elementId", "road"); other && !link.has("elementS")) {
                const RoadTip own{road, end};
                connect(link, own, end_named(link, *other, own), lane_links_at(own));
            }
        }
    }

    void read_junction(const Element& element, std::size_t junction) {
        for (const Element& connection : element.children("connection")) {
            if (connection.text("type") == "virtual")
                continue;
            const auto incoming = find(road_ids_, connection, "incomingRoad", "road");
            const auto onward =
                find(road_ids_, connection, connection.has("linkedRoad") ? "linkedRoad" : "connectingRoad", "road");
            if (!incoming || !onward)
                continue;
            const auto [from, to] = ends_of(connection, junction, *incoming, *onward);
            std::vector<LaneLink> lanes;
            for (const Element& link : connection.children("laneLink"))
                lanes.push_back({link.whole_number("from"), link.whole_number("to")});
            connect(connection, from, to, lanes);
        }
    }

private:
    static std::optional<std::size_t> find(const IdTable& ids, const Element& element, const char* attribute,
                                           std::string_view noun) {
        if (const auto found = ids.find(element.text(attribute)); found != ids.end())
            return found->second;
        element.warn("absent", element.has(attribute)
                                   ? fmt::format("there is no {} {}, so the link to it is left out", noun,
                                                 in_quotes(element.text(attribute)))
                                   : fmt::format("<{}> lacks '{}', and is left out", element.name(), attribute));
        return std::nullopt;
    }

    /// m between the cuts across two ends.
    double gap(RoadTip one, RoadTip other) const {
        const auto cut_of = [&](RoadTip at) {
            const Road& road = map_.roads[at.road];
            const double s = road.s_of(at.end);
            const Range edges = road.edges(s);
            return std::pair(road.point(s, edges.low).plan(), road.point(s, edges.high).plan());
        };
        const auto from_cut = [](Vec2 point, const std::pair<Vec2, Vec2>& cut) {
            const Vec2 along = cut.second - cut.first;
            const double share = dot(point - cut.first, along) / std::max(1e-12, dot(along, along));
            return distance(point, cut.first + std::clamp(share, 0.0, 1.0) * along);
        };
        const auto a = cut_of(one);
        const auto b = cut_of(other);
        return std::min({from_cut(a.first, b), from_cut(a.second, b), from_cut(b.first, a), from_cut(b.second, a)});
    }

    RoadTip nearer_end(std::size_t road, RoadTip to) const {
        const RoadTip first{road, begin_port};
        const RoadTip last{road, end_port};
        return to == last || (to != first && gap(first, to) <= gap(last, to)) ? first : last;
    }

    /// The end that `contactPoint` names, or else the nearer one.
    RoadTip end_named(const Element& element, std::size_t road, RoadTip from) const {
        const std::string_view contact = element.text("contactPoint");
        if (contact != "start" && contact != "end")
            return nearer_end(road, from);
        const RoadTip named{road, contact == "start" ? begin_port : end_port};
        const RoadTip nearer = gap(named, from) > widest_link_gap ? nearer_end(road, from) : named;
        if (nearer == named || gap(nearer, from) > 1)
            return named;
        element.warn("contact", fmt::format("it is the other end of road {} that touches, so that one is linked",
                                            map_.roads[road].id));
        return nearer;
    }

    std::pair<RoadTip, RoadTip> ends_of(const Element& connection, std::size_t junction, std::size_t incoming,
                                        std::size_t onward) const {
        const auto& leads_to = map_.facts[incoming].junctions_at;
        RoadTip from{incoming, leads_to[begin_port] == junction ? begin_port : end_port};
        if ((leads_to[begin_port] == junction) == (leads_to[end_port] == junction))
            from = nearer_end(incoming, {onward, connection.text("contactPoint") == "end" ? end_port : begin_port});
        return {from, end_named(connection, onward, from)};
    }

    std::vector<LaneLink> lane_links_at(RoadTip at) const {
        std::vector<LaneLink> links;
        for (const Side side : {Side::left, Side::right})
            for (const Lane& lane : map_.section_at(at).lanes[side])
                for (const int other : lane.links.at(at.end))
                    links.push_back({lane.id, other});
        return links;
    }

    void connect(const Element& element, RoadTip one, RoadTip other, std::vector<LaneLink> lanes) {
        const std::string& other_id = map_.roads[other.road].id;
        if (one == other)
            return element.warn("self", "an end is linked to itself, so the link is left out");
        if (const double apart = gap(one, other); apart > widest_link_gap)
            return element.warn("apart", fmt::format("road {} is {:.0f} m from road {}, so their link is left out",
                                                     other_id, apart, map_.roads[one.road].id));
        std::erase_if(lanes, [&](LaneLink link) {
            const bool lacks_own = map_.section_at(one).find(link.own) == nullptr;
            if (!lacks_own && map_.section_at(other).find(link.other) != nullptr)
                return false;
            element.warn("absent lane", fmt::format("road {} has no lane {} there, so the link to it is left out",
                                                    lacks_own ? map_.roads[one.road].id : other_id,
                                                    lacks_own ? link.own : link.other));
            return true;
        });
        add_contact(map_, one, other, lanes);
        for (const RoadTip tip : {one, other})
            if (map_.facts[tip.road].contacts.at(tip.end).size() > most_contacts)
                element.fail(fmt::format("an end of road {} is linked to more than {} others", map_.roads[tip.road].id,
                                         most_contacts));
    }

    const IdTable& road_ids_;
    const IdTable& junction_ids_;
    Map& map_;
};

} // namespace

void read_links(const std::vector<Element>& roads, const std::vector<Element>& junctions, const IdTable& road_ids,
                const IdTable& junction_ids, Map& map) {
    LinkReader reader(road_ids, junction_ids, map);
    for (std::size_t road = 0; road < roads.size(); ++road)
        reader.read_road(roads[road], road);
    for (std::size_t junction = 0; junction < junctions.size(); ++junction)
        reader.read_junction(junctions[junction], junction);
    // Links out of a road are in its contacts now.
    for (Road& road : map.roads)
        for (const Side side : {Side::left, Side::right}) {
            for (Lane& lane : road.sections.front().lanes[side])
                lane.links[begin_port].clear();
            for (Lane& lane : road.sections.back().lanes[side])
                lane.links[end_port].clear();
        }
    link_lanes_in_line(map);
}

} // namespace roadloom::opendrive
