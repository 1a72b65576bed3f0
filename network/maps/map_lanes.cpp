#include "network/maps/map_rules.hpp"

#include <map>

namespace roadloom {
namespace {

constexpr double longest_lane = 200;   // m
constexpr double narrowest_lane = 2.4; // m: where a lane opens or tapers, it begins or ends at this width
constexpr double widest_step = 1.5;    // m sideways between lanes that are linked
constexpr double longest_branch = 500; // m

/// The lanes of one carriageway over a range of s.
struct Slice {
    std::size_t section = 0;
    Range s;
    std::map<int, LaneIndex> lanes; ///< by id
};

bool is_solid_at(const Lane& lane, double s) {
    return std::ranges::any_of(lane.marks, [&](const RoadMark& mark) {
        return mark.s.contains(s) && !mark.strokes.empty() &&
               std::ranges::all_of(mark.strokes, [](const Stroke& stroke) { return stroke.gap == 0; });
    });
}

class MapLaneCompiler {
public:
    explicit MapLaneCompiler(const Map& map) : map_(map), slices_(map.carriageways.size()) {}

    LaneGraph compile() && {
        for (std::size_t way = 0; way < slices_.size(); ++way)
            add_carriageway(way);
        for (std::size_t way = 0; way < slices_.size(); ++way)
            link_onward(way);
        for (std::size_t port = 0; port < map_.ports.size(); ++port)
            add_port(port);
        simplify(graph_);
        infer_customs(graph_);
        mark_branches();
        return std::move(graph_);
    }

private:
    const std::vector<Lane>& lanes_of(const Carriageway& way, std::size_t section) const {
        const Road& road = map_.roads[way.road];
        return road.sections[section].lanes[way.with_s ? road.drive_on : opposite(road.drive_on)];
    }

    /// Nothing where that end is no port, or the road too short.
    std::optional<double> turning_place(RoadTip tip) const {
        const RoadFacts& facts = map_.facts[tip.road];
        const Road& road = map_.roads[tip.road];
        if (facts.junction || !facts.contacts.at(tip.end).empty() || road.length() < 2 * turning_room + 5)
            return std::nullopt;
        return std::abs(road.s_of(tip.end) - turning_room);
    }

    double least_width(const Carriageway& way) const {
        const Road& road = map_.roads[way.road];
        double widest = 0;
        for (std::size_t section = 0; section < road.sections.size(); ++section)
            for (const Lane& lane : lanes_of(way, section))
                if (lane.type == LaneType::driving)
                    widest = std::max(widest, lane.width.bounds(road.section_range(section)).high);
        return map_.facts[way.road].junction ? 0 : std::min(narrowest_lane, 0.8 * widest);
    }

    std::vector<double> cuts_in(const Carriageway& way, std::size_t section, double least) const {
        const Range s = map_.roads[way.road].section_range(section);
        std::vector<double> cuts{s.low, s.high};
        const bool is_loop = std::ranges::count(way.next, &way - map_.carriageways.data()) > 0;
        const int parts = std::max(is_loop ? 2 : 1, static_cast<int>(std::ceil(s.size() / longest_lane)));
        for (int part = 1; part < parts; ++part)
            cuts.push_back(s.low + s.size() * part / parts);
        for (const std::size_t end : {begin_port, end_port})
            if (const auto place = turning_place({way.road, end}); place && s.contains(*place))
                cuts.push_back(*place);
        for (const Lane& lane : lanes_of(way, section)) {
            if (lane.type != LaneType::driving || least == 0 || !lane.width.bounds(s).contains(least))
                continue;
            for (int metre = 1; metre < s.size(); ++metre)
                if ((lane.width.at(s.low + metre - 1).value < least) != (lane.width.at(s.low + metre).value < least))
                    cuts.push_back(s.low + metre);
        }
        std::ranges::sort(cuts);
        cuts.erase(std::unique(cuts.begin(), cuts.end()), cuts.end());
        if (cuts.size() == 1)
            cuts.push_back(cuts.front());
        return cuts;
    }

    Slice add_slice(const Carriageway& way, std::size_t section, Range s, double least) {
        const Road& road = map_.roads[way.road];
        const bool in_junction = map_.facts[way.road].junction.has_value();
        Slice slice{section, s};
        const Lane* inner = nullptr;
        for (const Lane& lane : lanes_of(way, section)) {
            const double width = lane.width.at(s.middle()).value;
            if (lane.type != LaneType::driving || width < least) {
                inner = width < 0.5 ? inner : nullptr;
                continue;
            }
            GraphLane added = graph_lane(road, way.road, lane, s);
            added.in_junction = added.waits_at_start = in_junction;
            added.may_cover_pavement = true;
            if (added.samples.empty()) // a section of no length
                added.samples = {{road.point(s.low, 0)}};
            if (in_junction)
                read_junction_signs(map_, way, added);
            else
                read_lone_light(map_, way, s, added);
            const LaneIndex index = slice.lanes[lane.id] = graph_.add(std::move(added));
            if (inner != nullptr && !in_junction)
                graph_.pair_up(index - 1, index, is_solid_at(*inner, s.middle()));
            inner = &lane;
        }
        return slice;
    }

    void link(const Slice& from, int from_id, const Slice& to, int to_id) {
        if (!from.lanes.contains(from_id) || !to.lanes.contains(to_id))
            return;
        const GraphLane& before = graph_.lanes[from.lanes.at(from_id)];
        const GraphLane& after = graph_.lanes[to.lanes.at(to_id)];
        if (before.samples.size() == 1 || after.samples.size() == 1 ||
            distance(before.samples.back().place.plan(), after.samples.front().place.plan()) <= widest_step)
            graph_.link(from.lanes.at(from_id), to.lanes.at(to_id));
    }

    void add_carriageway(std::size_t index) {
        const Carriageway& way = map_.carriageways[index];
        const Road& road = map_.roads[way.road];
        const double least = least_width(way);
        std::vector<Slice>& slices = slices_[index];
        for (std::size_t section = 0; section < road.sections.size(); ++section) {
            const std::vector<double> cuts = cuts_in(way, section, least);
            for (std::size_t cut = 1; cut < cuts.size(); ++cut)
                slices.push_back(add_slice(way, section, {cuts[cut - 1], cuts[cut]}, least));
        }
        if (!way.with_s)
            std::ranges::reverse(slices);
        for (std::size_t i = 1; i < slices.size(); ++i)
            for (const auto& [id, lane] : slices[i - 1].lanes)
                for (const int next : slices[i - 1].section == slices[i].section
                                          ? std::vector{id}
                                          : road.sections[slices[i - 1].section].find(id)->links.at(way.exit()))
                    link(slices[i - 1], id, slices[i], next);
    }

    void link_onward(std::size_t index) {
        const Carriageway& way = map_.carriageways[index];
        for (const Contact& contact : map_.facts[way.road].contacts.at(way.exit()))
            if (const auto next = map_.carriageways_from[contact.other.road].at(contact.other.end))
                for (const LaneLink lanes : contact.lanes)
                    link(slices_[index].back(), lanes.own, slices_[*next].front(), lanes.other);
    }

    void add_port(std::size_t port) {
        const RoadTip tip = map_.ports[port].at;
        const auto in = map_.carriageways_from[tip.road].at(tip.end);
        const auto out = map_.carriageways_from[tip.road].at(1 - tip.end);
        Seam& seam = graph_.seams.emplace_back(Seam{.port = port});
        for (const auto& [id, lane] : in ? slices_[*in].front().lanes : std::map<int, LaneIndex>())
            seam.starts.push_back(lane);
        for (const auto& [id, lane] : out ? slices_[*out].back().lanes : std::map<int, LaneIndex>())
            seam.ends.push_back(lane);
        if (const auto s = turning_place(tip); s && in && out)
            add_turning_place(tip, *s, slices_[*out], slices_[*in]);
    }

    void add_turning_place(RoadTip tip, double s, const std::vector<Slice>& out, const std::vector<Slice>& in) {
        const Road& road = map_.roads[tip.road];
        const auto innermost_before = [&](const std::vector<Slice>& slices) -> std::pair<const Lane*, LaneIndex> {
            for (const Slice& slice : slices)
                if ((tip.end == end_port ? slice.s.high : slice.s.low) == s && !slice.lanes.empty()) {
                    const auto [id, lane] =
                        slice.lanes.begin()->first > 0 ? *slice.lanes.begin() : *slice.lanes.rbegin();
                    return {road.section_at(s).find(id), lane};
                }
            return {nullptr, no_lane};
        };
        const auto [from, before] = innermost_before(out);
        const auto [to, after] = innermost_before(in);
        if (from == nullptr || to == nullptr)
            return;
        const LaneIndex loop = graph_.add(turning_lane(road, tip.road, s, *from, *to));
        graph_.link(before, loop);
        graph_.link(loop, after);
    }

    /// A lane that opens beside another and soon parts from it is for those who turn off.
    void mark_branches() {
        for (LaneIndex first = 0; first < graph_.lanes.size(); ++first) {
            const GraphLane& opening = graph_.lanes[first];
            const int side = opening.beside[lane_side::inward] != no_lane ? lane_side::inward : lane_side::outward;
            if (!opening.previous.empty() || opening.beside.at(side) == no_lane ||
                graph_.lanes[opening.beside.at(side)].previous.empty())
                continue;
            std::vector<LaneIndex> run;
            double length = 0;
            for (LaneIndex at = first;
                 at != no_lane && length < longest_branch && graph_.lanes[at].beside.at(side) != no_lane;) {
                run.push_back(at);
                length += length_of(graph_.lanes[at]);
                at = graph_.lanes[at].next.size() == 1 ? graph_.lanes[at].next.front() : no_lane;
            }
            for (const LaneIndex lane : length < longest_branch ? run : std::vector<LaneIndex>())
                graph_.lanes[lane].branch = static_cast<std::uint8_t>(1 + first % 255);
        }
    }

    const Map& map_;
    LaneGraph graph_;
    std::vector<std::vector<Slice>> slices_; ///< by carriageway, in the order of travel
};

} // namespace

LaneGraph map_lanes(const Map& map) {
    return MapLaneCompiler(map).compile();
}

} // namespace roadloom
