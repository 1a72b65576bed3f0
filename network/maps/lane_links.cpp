// Which lanes lead into which, where a file leaves it open.
#include "network/maps/map.hpp"

namespace roadloom {
namespace {

constexpr double most_misalignment = 0.5; // m
constexpr double narrowest_linked = 0.5;  // m

struct LaneMouth {
    int id = 0;
    Vec3 middle;
    bool is_driving = false;
};

/// The lanes of a section that are open at one of its ends.
std::vector<LaneMouth> mouths(const Road& road, std::size_t section, std::size_t end) {
    const Range range = road.section_range(section);
    const double s = end == begin_port ? range.low : just_within(range, range.high);
    std::vector<LaneMouth> found;
    for (const Side side : {Side::left, Side::right})
        for (const Lane& lane : road.sections[section].lanes[side])
            if (const auto slice = road.lane(s, lane.id); slice && slice->t.size() >= narrowest_linked)
                found.push_back({lane.id, road.point(s, slice->t.middle()), lane.type == LaneType::driving});
    return found;
}

std::vector<LaneLink> links_in_line(const std::vector<LaneMouth>& own, const std::vector<LaneMouth>& others) {
    std::vector<LaneLink> links;
    for (const LaneMouth& one : own)
        for (const LaneMouth& other : others)
            if (one.is_driving == other.is_driving && norm(one.middle - other.middle) < most_misalignment)
                links.push_back({one.id, other.id});
    return links;
}

Lane* lane_of(LaneSection& section, int id) {
    std::vector<Lane>& side = section.lanes[id > 0 ? Side::left : Side::right];
    const auto found = std::ranges::find(side, id, &Lane::id);
    return found == side.end() ? nullptr : &*found;
}

/// Drops the links at one end of `from` to lanes that `to` lacks, and gives each other one its reverse.
void mirror_links(LaneSection& from, std::size_t end, LaneSection& to) {
    for (const Side side : {Side::left, Side::right})
        for (Lane& lane : from.lanes[side]) {
            std::erase_if(lane.links.at(end), [&](int id) { return lane_of(to, id) == nullptr; });
            for (const int id : lane.links.at(end))
                if (auto& back = lane_of(to, id)->links.at(1 - end); std::ranges::find(back, lane.id) == back.end())
                    back.push_back(lane.id);
        }
}

void link_sections(Road& road) {
    for (std::size_t i = 1; i < road.sections.size(); ++i) {
        LaneSection& before = road.sections[i - 1];
        LaneSection& after = road.sections[i];
        mirror_links(before, end_port, after);
        mirror_links(after, begin_port, before);
        for (const LaneLink link : links_in_line(mouths(road, i - 1, end_port), mouths(road, i, begin_port))) {
            std::vector<int>& onward = lane_of(before, link.own)->links[end_port];
            std::vector<int>& back = lane_of(after, link.other)->links[begin_port];
            if (onward.empty() && back.empty()) {
                onward.push_back(link.other);
                back.push_back(link.own);
            }
        }
    }
}

std::vector<LaneMouth> mouths_at(const Map& map, RoadTip at) {
    const Road& road = map.roads[at.road];
    return mouths(road, at.end == begin_port ? 0 : road.sections.size() - 1, at.end);
}

void add_half(Map& map, RoadTip one, RoadTip other, std::span<const LaneLink> lanes, bool mirrored) {
    std::vector<Contact>& contacts = map.facts[one.road].contacts.at(one.end);
    auto contact = std::ranges::find(contacts, other, &Contact::other);
    if (contact == contacts.end())
        contact = contacts.insert(contact, {other});
    for (const LaneLink given : lanes)
        if (const LaneLink link = mirrored ? LaneLink{given.other, given.own} : given;
            std::ranges::find(contact->lanes, link) == contact->lanes.end())
            contact->lanes.push_back(link);
}

} // namespace

void add_contact(Map& map, RoadTip one, RoadTip other, std::span<const LaneLink> lanes) {
    add_half(map, one, other, lanes, false);
    add_half(map, other, one, lanes, true);
}

void link_lanes_in_line(Map& map) {
    for (std::size_t road = 0; road < map.roads.size(); ++road) {
        link_sections(map.roads[road]);
        for (const std::size_t end : {begin_port, end_port})
            for (const Contact& contact : map.facts[road].contacts.at(end))
                if (contact.lanes.empty())
                    add_contact(map, {road, end}, contact.other,
                                links_in_line(mouths_at(map, {road, end}), mouths_at(map, contact.other)));
    }
}

} // namespace roadloom
