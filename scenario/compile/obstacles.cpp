// A node's work zones, and its objects on and beside the road.
#include "base/text.hpp"
#include "scenario/compile/road_objects.hpp"

#include <fmt/ranges.h>

namespace roadloom {
namespace {

constexpr double most_obstacles = 500000; // of a scenario

void place_beside_road(const RoadObjectDescription& described, Node& node, Compilation& state) {
    auto* course = std::get_if<Course>(&node.shape);
    if (course == nullptr) {
        if (!described.spec.type.empty())
            state.error(described.source,
                        fmt::format("objects: only a course has objects beside its road. In an area or on a map, give "
                                    "a 'road' and one of the types {}",
                                    fmt::join(obstacle_type_names, ", ")));
        return;
    }
    ObjectSpec object = described.spec;
    object.s = checked_s(described.s, course->length, "the course", state);
    const bool is_kind = !object.type.empty() && object.type != "sign" && object.type != "model";
    if (is_kind)
        state.catalogue.find_kind(object, described.type.source, node.landscape[object.side].type);
    if (!described.on_road_keys.empty() && !object.type.empty() && (!is_kind || object.land_type))
        state.error(described.on_road_keys.front().source,
                    fmt::format("{}: only a thing on the road takes this key, but {} {} beside it, by 'd' and 'side'",
                                described.on_road_keys.front().value, in_quotes(object.type),
                                is_kind ? "is a land type's kind and stands" : "stands"));
    course->objects.push_back(std::move(object));
}

} // namespace

ObstacleSite::ObstacleSite(Node& of, RoadModel& its_model, Compilation& compilation)
    : node(of), model(its_model), state(compilation) {
    if (const Course* course = node.course())
        course_road_ = course_road(*course, course_line(*course, Key()));
    for (const Node& each : state.network.nodes)
        for (const RoadFacts& facts : each.model().facts)
            count_ += static_cast<double>(facts.obstacles.size());
}

std::optional<std::size_t> ObstacleSite::road_named(const std::optional<Name>& name, const Source& source) const {
    if (course_road_ && name)
        state.error(name->source, fmt::format("road: '{}' is a course, which has no roads to name", node.name));
    if (!name && (course_road_ || model.roads.size() == 1))
        return 0;
    if (course_road_)
        return std::nullopt;
    NameTable ids("road");
    for (const Road& each : model.roads)
        ids.add(each.id);
    if (name)
        return ids.resolve(*name, "road", state.diagnostics);
    state.error(source, fmt::format("the key 'road' is missing; '{}' has several, such as {}", node.name,
                                    in_quotes(model.roads.front().id)));
    return std::nullopt;
}

std::string ObstacleSite::noun(std::size_t index) const {
    return course_road_ ? "the course" : "road " + in_quotes(road(index).id);
}

bool ObstacleSite::holds(std::size_t index, const Given<double>& s, std::string_view key) const {
    constexpr double slack = 0.01; // m; the message rounds to this
    if (s.value <= road(index).length() + slack)
        return true;
    state.error(s.source, fmt::format("{}: {:.10g} m lies past the end of {}, which is {:.2f} m long", key, s.value,
                                      noun(index), road(index).length()));
    return false;
}

std::optional<LaneSlice> ObstacleSite::lane(std::size_t index, const Given<int>& id, double s) const {
    if (const std::optional<LaneSlice> slice = road(index).lane(s, id.value))
        return slice;
    state.error(id.source, fmt::format("lane: {} has no lane {} at s = {:.0f} m; {}", noun(index), id.value, s,
                                       driving_lanes(index, s)));
    return std::nullopt;
}

std::string ObstacleSite::driving_lanes(std::size_t index, double s) const {
    std::vector<int> ids;
    for (const Side side : {Side::right, Side::left})
        for (const Lane& each : road(index).section_at(s).lanes[side])
            if (each.type == LaneType::driving)
                ids.push_back(each.id);
    return ids.empty() ? "it has no driving lane" : fmt::format("the driving lanes there are {}", fmt::join(ids, ", "));
}

bool ObstacleSite::has_room_for(double count, const Source& source) {
    if (count_ + count <= most_obstacles) {
        count_ += count;
        return true;
    }
    state.error(source, fmt::format("a scenario may have {:.0f} things on its roads. This makes {:.0f}, and there is "
                                    "room for {:.0f}: space them wider.",
                                    most_obstacles, count, std::max(0.0, most_obstacles - count_)));
    return false;
}

void compile_obstacles(const NodeDescription& description, Node& node, Compilation& state) {
    std::vector<const RoadObjectDescription*> on_road;
    for (const RoadObjectDescription& object : description.obstacles.objects) {
        if (is_on_road(object, state))
            on_road.push_back(&object);
        else
            place_beside_road(object, node, state);
    }
    const bool lacks_lanes = node.course() != nullptr && node.ports.front().cross_section.name.empty();
    RoadModel* model =
        lacks_lanes || (on_road.empty() && description.obstacles.closed.empty()) ? nullptr : own_model(node);
    if (model == nullptr)
        return;
    ObstacleSite site(node, *model, state);
    compile_work_zones(description.obstacles.closed, site);
    for (const RoadObjectDescription* object : on_road)
        place_on_road(*object, site);
    for (RoadFacts& facts : model->facts)
        std::ranges::stable_sort(facts.obstacles, {}, &Obstacle::s);
}

} // namespace roadloom
