// The entries of `objects` that stand on the road.
#include "scenario/compile/road_objects.hpp"

#include "base/text.hpp"

#include <fmt/format.h>

namespace roadloom {
namespace {

constexpr double steepest_bump = 0.25; // height over length or width, beyond which no wheel rolls over it
constexpr double highest_bump = 0.3;   // m
constexpr double triangle_aside = 0.5; // m from the vehicle's middle, towards the kerb

std::optional<std::size_t> obstacle_type_named(const std::string& name) {
    const auto found = std::ranges::find(obstacle_type_names, lower_case(name));
    return found != obstacle_type_names.end() ? std::optional<std::size_t>(found - obstacle_type_names.begin())
                                              : std::nullopt;
}

/// The t from the outermost driving lane on the right to that on the left, with the edge strips beside them.
Range carriageway_at(const Road& road, double s) {
    Range t{HUGE_VAL, -HUGE_VAL};
    for (const Side side : {Side::left, Side::right})
        for (const Lane& lane : road.section_at(s).lanes[side])
            if (lane.type == LaneType::driving || lane.type == LaneType::edge)
                if (const std::optional<LaneSlice> slice = road.lane(s, lane.id))
                    t = t.including(slice->t.low).including(slice->t.high);
    return t.size() > 0 ? t : road.edges(s);
}

class ObjectPlacer {
public:
    ObjectPlacer(const RoadObjectDescription& object, ObstacleSite& site, std::size_t index)
        : object_(object), site_(site), index_(index), road_(site.road(index)),
          thing_(obstacle_of_type(
              obstacle_type_named(object.spec.type).value_or(static_cast<std::size_t>(ObstacleKind::cargo)))) {
        thing_.length = object.length.value_or(thing_.length);
        thing_.width = object.width.value_or(thing_.width);
        thing_.height = object.height ? object.height->value : thing_.height;
        thing_.has_hazard_lights = object.hazard_lights && object.hazard_lights->value;
        thing_.model = object.spec.model;
    }

    void place() {
        if (!has_fitting_keys() || !has_fitting_height() || !site_.holds(index_, object_.s, "s") ||
            (object_.lane && !site_.lane(index_, *object_.lane, object_.s.value)))
            return;
        const std::optional<std::size_t> count = row_count();
        const double step = object_.every ? object_.every->value : 0;
        for (std::size_t number = 0; number < count.value_or(0); ++number)
            if (!place_at(std::min(object_.s.value + step * static_cast<double>(number), road_.length())))
                return;
    }

private:
    bool refuse(const Source& source, std::string message) const {
        site_.state.error(source, std::move(message));
        return false;
    }

    bool has_fitting_keys() const {
        if (const std::vector<Name>& keys = object_.roadside_keys; !keys.empty())
            return refuse(keys[0].source, fmt::format("{}: a {} stands on the road, so place it by 'lane' or 't'",
                                                      keys[0].value, thing_.type_name()));
        const auto is_place = [](const Name& key) { return key.value == "lane" || key.value == "t"; };
        if (!object_.lane && !object_.t && std::ranges::any_of(object_.on_road_keys, is_place))
            return false; // it could not be read
        if (!object_.lane && !object_.t && thing_.kind != ObstacleKind::hump)
            return refuse(object_.source,
                          fmt::format("objects: a {} stands on the road, and needs 'lane' or 't'", thing_.type_name()));
        for (const Name& key : object_.on_road_keys)
            if ((key.value == "hazard_lights" || key.value == "triangle") && thing_.kind != ObstacleKind::vehicle)
                return refuse(key.source, key.value + ": only a car, a van or a truck takes this key");
        return true;
    }

    bool has_fitting_height() const {
        const double most = std::min(highest_bump, steepest_bump * std::min(thing_.length, thing_.width));
        return !thing_.can_be_driven_over() || thing_.height <= most + 1e-9 ||
               refuse(object_.height ? object_.height->source : object_.source,
                      fmt::format("height: a {} of {:g} by {:g} m may have at most {:g} m", thing_.type_name(),
                                  thing_.length, thing_.width, most));
    }

    std::optional<std::size_t> row_count() const {
        double count = 1;
        if (object_.every && object_.to) {
            if (!site_.holds(index_, *object_.to, "to"))
                return std::nullopt;
            if (object_.to->value < object_.s.value) {
                refuse(object_.to->source, fmt::format("to: must be at least the row's s, {:g} m", object_.s.value));
                return std::nullopt;
            }
            count += std::floor((object_.to->value - object_.s.value) / object_.every->value + 1e-9);
        }
        return site_.has_room_for(object_.triangle ? 2 * count : count, object_.source)
                   ? std::optional(static_cast<std::size_t>(count))
                   : std::nullopt;
    }

    /// The t that the lane, or the whole carriageway, takes at s. Nothing where the lane has ended.
    std::optional<Range> span_at(double s) const {
        if (!object_.lane)
            return carriageway_at(road_, s);
        const std::optional<int> id = lane_along(road_, object_.s.value, object_.lane->value, s);
        return id ? std::optional(road_.lane(s, *id)->t) : std::nullopt;
    }

    bool faces_with_s(double s, double t) const {
        if (object_.lane)
            return road_.runs_with_s(object_.lane->value);
        const auto drives = [&](Side side) {
            return std::ranges::count(road_.section_at(s).lanes[side], LaneType::driving, &Lane::type) > 0;
        };
        const Side side = t > road_.lane_offset.at(s).value ? Side::left : Side::right;
        return (drives(side) ? side : opposite(side)) == road_.drive_on;
    }

    bool place_at(double s) {
        const std::optional<Range> span = span_at(s);
        if (!span)
            return refuse(object_.to.value_or(object_.s).source,
                          fmt::format("to: lane {} ends within the row, which can go up to {:g} m", object_.lane->value,
                                      thing_.s));
        thing_.s = s;
        thing_.t = object_.t ? object_.t->value : span->middle() + object_.offset;
        if (thing_.kind == ObstacleKind::hump && !object_.width && !object_.t)
            thing_.width = std::min(span->size(), largest_obstacle);
        const bool with_s = faces_with_s(s, thing_.t);
        thing_.heading = wrap_angle(object_.spec.heading + (with_s ? 0 : pi));
        if (const Range edges = road_.edges(s); !edges.widened(1e-9).contains(thing_.t))
            return refuse(object_.t ? object_.t->source : object_.source,
                          fmt::format("{}: that is off the road at s = {:g} m; the nearest that is on it is {:g} m",
                                      object_.t ? "t" : "offset", s,
                                      edges.clamp(thing_.t) - (object_.t ? 0 : span->middle())));
        if (thing_.can_be_driven_over() && !lies_within_road())
            return false;
        site_.model.facts[index_].obstacles.push_back(thing_);
        return !object_.triangle || place_triangle(with_s);
    }

    /// A hump or a pothole is part of its road's surface, and would leave a step at the road's rim.
    bool lies_within_road() const {
        const bool is_inlaid = site_.node.area() != nullptr; // there the area's plane goes on beside the road
        if (site_.model.facts[index_].junction && !is_inlaid)
            return refuse(
                object_.source,
                fmt::format(
                    "objects: {} lies in a junction, where roads overlap; put the {} on a road that leads to it",
                    site_.noun(index_), thing_.type_name()));
        const Range along = Range{0, road_.length()}.widened(-thing_.extent_along());
        const Range across = road_.edges(thing_.s).widened(is_inlaid ? 0 : -thing_.extent_across());
        if (along.size() < 0 || across.size() < -1e-6)
            return refuse(object_.source, fmt::format("objects: the {} is larger than {}, which is {:.2f} by {:.2f} m",
                                                      thing_.type_name(), site_.noun(index_), road_.length(),
                                                      road_.edges(thing_.s).size()));
        if (!along.widened(0.005).contains(thing_.s))
            return refuse(
                object_.s.source,
                fmt::format("s: the {} reaches past an end of {}; its middle must lie between {:.2f} and {:.2f} m",
                            thing_.type_name(), site_.noun(index_), along.low, along.high));
        return across.widened(0.005).contains(thing_.t) ||
               refuse(object_.source, fmt::format("objects: the {} reaches past the road's edge; its middle must lie "
                                                  "between t = {:.2f} and {:.2f} m",
                                                  thing_.type_name(), across.low, across.high));
    }

    /// In line with the vehicle, or with its lane.
    bool place_triangle(bool with_s) {
        const double room = (with_s ? thing_.s : road_.length() - thing_.s) - thing_.extent_along();
        if (object_.triangle->value > room)
            return refuse(object_.triangle->source, fmt::format("triangle: {} has room for {:.0f} m before the vehicle",
                                                                site_.noun(index_), std::floor(std::max(0.0, room))));
        Obstacle triangle = obstacle_of(ObstacleKind::triangle);
        triangle.s = thing_.s - (with_s ? 1 : -1) * (thing_.extent_along() + object_.triangle->value);
        const std::optional<Range> span = object_.lane ? span_at(triangle.s) : std::nullopt;
        const double t = span ? span->middle() + object_.offset : thing_.t;
        triangle.t = road_.edges(triangle.s).clamp(t + (with_s ? 1 : -1) * sign_of(road_.drive_on) * triangle_aside);
        triangle.heading = with_s ? 0 : pi;
        site_.model.facts[index_].obstacles.push_back(triangle);
        return true;
    }

    const RoadObjectDescription& object_;
    ObstacleSite& site_;
    std::size_t index_;
    const Road& road_;
    Obstacle thing_;
};

} // namespace

bool is_on_road(const RoadObjectDescription& object, Compilation& state) {
    if (object.spec.type == "model")
        return object.lane || object.t;
    return obstacle_type_named(object.spec.type) && !state.catalogue.has_kind(object.spec.type);
}

void place_on_road(const RoadObjectDescription& object, ObstacleSite& site) {
    if (const std::optional<std::size_t> index = site.road_named(object.road, object.source))
        ObjectPlacer(object, site, *index).place();
}

} // namespace roadloom
