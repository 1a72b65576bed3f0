// Triggers and their conditions.
#include "scenario/openscenario/reading.hpp"

#include <fmt/format.h>

namespace roadloom::openscenario {
namespace {

using Quantity = EntityTest::Quantity;
using Relation = Threshold::Relation;
using AnyTest = decltype(Condition::test);

Threshold threshold_of(const Tag& tag) {
    return {tag.relation(), tag.parameter("value", {-HUGE_VAL, HUGE_VAL})};
}

/// Version 1.0 has only `alongRoute`, which the later attributes overrule.
Measuring measuring_of(const Tag& tag) {
    const bool is_along_route =
        tag.flag("alongRoute", false) && !tag.has("coordinateSystem") && !tag.has("relativeDistanceType");
    const std::size_t type =
        tag.word("relativeDistanceType",
                 {"euclidianDistance", "longitudinal", "lateral", "cartesianDistance", "euclideanDistance"},
                 is_along_route ? "longitudinal" : "euclidianDistance");
    tag.text_or("routingAlgorithm"); // the assigned route, else the shortest
    return {type <= static_cast<std::size_t>(Measuring::Axis::lateral) ? static_cast<Measuring::Axis>(type)
                                                                       : Measuring::Axis::straight,
            coordinate_system(tag, is_along_route ? "road" : "entity"), tag.flag_or_false("freespace")};
}

/// A speed or an acceleration, as a whole or along one of the entity's axes.
void read_motion_test(const Tag& tag, EntityTest& test) {
    test.threshold = threshold_of(tag);
    if (!tag.has("direction"))
        return;
    const std::size_t axis = tag.word("direction", {"longitudinal", "lateral", "vertical"});
    if (axis == 2 || (axis == 1 && test.quantity == Quantity::acceleration))
        tag.fail(fmt::format("<{}> is not supported in the direction '{}'", tag.name(), tag.text("direction")));
    test.direction = axis == 0 ? Measuring::Axis::longitudinal : Measuring::Axis::lateral;
}

void read_angle_test(const Tag& tag, EntityTest& test) {
    if (tag.word("angleType", {"heading", "pitch", "roll"}) != 0)
        tag.fail(fmt::format("<{}> is supported only for the heading", tag.name()));
    const std::size_t system = tag.word("coordinateSystem", {"world", "entity", "road", "lane", "trajectory"}, "world");
    if (system == 4 || (system == 1 && !test.other))
        tag.fail(fmt::format("<{}> is not supported in this coordinate system", tag.name()));
    test.measuring.along = system < 2 ? Measuring::Along::entity : Measuring::Along::road;
    test.angle = tag.number("angle", allowed::angle);
    test.threshold = {Relation::at_most, tag.parameter("angleTolerance", allowed::angle)};
}

void read_clearance_test(const Tag& tag, EntityTest& test, const StoryReading& reading) {
    constexpr Range lanes{-1000, 1000};
    Clearance& clearance = test.clearance;
    clearance.along = {-tag.number_or("distanceBackward", 0, allowed::limit),
                       tag.number_or("distanceForward", 0, allowed::limit)};
    clearance.has_opposite_lanes = tag.flag("oppositeLanes");
    for (const Tag& range : tag.children("RelativeLaneRange"))
        clearance.lanes.push_back(
            {range.number_or("from", lanes.low, lanes), range.number_or("to", lanes.high, lanes)});
    if (clearance.lanes.empty())
        clearance.lanes.push_back(lanes);
    if (tag.child("EntityRef"))
        test.among = entities_listed(tag, reading);
    test.measuring.is_between_boxes = tag.flag("freeSpace");
    test.threshold = {Relation::equal, constant(0)};
}

void read_collision_test(const Tag& tag, EntityTest& test, const StoryReading& reading) {
    const Tag with = tag.choice({"EntityRef", "ByType"});
    test.among = with.name() == "ByType" ? entities_of_type(with, reading) : entities_named(with, "entityRef", reading);
    test.threshold = {Relation::more, constant(0)};
}

void read_counterpart(const Tag& tag, EntityTest& test, StoryReading& reading) {
    if (tag.has("entityRef"))
        test.other = entity_named(tag, "entityRef", reading);
    else if (const Tag position = tag.child("Position"))
        test.other = read_position(position, reading);
    else if (const Tag target = tag.child("TimeToCollisionConditionTarget"))
        read_counterpart(target.child("EntityRef") ? target["EntityRef"] : target, test, reading);
    else
        tag.fail(fmt::format("<{}> lacks the entity or the position that it measures to", tag.name()));
}

Quantity quantity_of(std::string_view condition) {
    using enum EntityTest::Quantity;
    const std::map<std::string_view, Quantity> quantities{{"EndOfRoadCondition", road_end_time},
                                                          {"CollisionCondition", collision},
                                                          {"OffroadCondition", off_road_time},
                                                          {"TimeHeadwayCondition", time_headway},
                                                          {"TimeToCollisionCondition", time_to_collision},
                                                          {"AccelerationCondition", acceleration},
                                                          {"StandStillCondition", standing_time},
                                                          {"SpeedCondition", speed},
                                                          {"RelativeSpeedCondition", relative_speed},
                                                          {"TraveledDistanceCondition", travelled},
                                                          {"RelativeClearanceCondition", in_the_way},
                                                          {"AngleCondition", turned},
                                                          {"RelativeAngleCondition", turned}};
    return quantities.contains(condition) ? quantities.at(condition) : distance;
}

EntityTest entity_test(const Tag& holder, StoryReading& reading) {
    const Tag triggering = holder["TriggeringEntities"];
    const Tag tag = holder["EntityCondition"].choice(
        {"EndOfRoadCondition", "CollisionCondition", "OffroadCondition", "TimeHeadwayCondition",
         "TimeToCollisionCondition", "AccelerationCondition", "StandStillCondition", "SpeedCondition",
         "RelativeSpeedCondition", "TraveledDistanceCondition", "ReachPositionCondition", "DistanceCondition",
         "RelativeDistanceCondition", "RelativeClearanceCondition", "AngleCondition", "RelativeAngleCondition"});
    EntityTest test{entities_listed(triggering, reading),
                    triggering.word<bool>("triggeringEntitiesRule", {"any", "all"}), quantity_of(tag.name())};
    if (tag.name() == "RelativeSpeedCondition" || tag.name() == "RelativeAngleCondition")
        test.other = entity_named(tag, "entityRef", reading);
    switch (test.quantity) {
    case Quantity::speed:
    case Quantity::relative_speed:
    case Quantity::acceleration:
        read_motion_test(tag, test);
        break;
    case Quantity::travelled:
        test.threshold = {Relation::at_least, tag.parameter("value", allowed::limit)};
        break;
    case Quantity::standing_time:
    case Quantity::off_road_time:
    case Quantity::road_end_time: // with no duration, it must still be so
        test.threshold = {Relation::at_least, constant(std::max(tag.number("duration", allowed::limit), 1e-6))};
        break;
    case Quantity::collision:
        read_collision_test(tag, test, reading);
        break;
    case Quantity::in_the_way:
        read_clearance_test(tag, test, reading);
        break;
    case Quantity::turned:
        read_angle_test(tag, test);
        break;
    default:
        read_counterpart(tag, test, reading);
        const bool is_reaching = tag.name() == "ReachPositionCondition";
        test.measuring =
            is_reaching ? Measuring{Measuring::Axis::straight, Measuring::Along::entity, false} : measuring_of(tag);
        test.threshold =
            is_reaching ? Threshold{Relation::at_most, tag.parameter("tolerance", allowed::limit)} : threshold_of(tag);
    }
    return test;
}

AnyTest time_of_day_test(const Tag& tag, const StoryReading& reading) {
    if (!reading.date_time)
        tag.fail("<TimeOfDayCondition> needs a <TimeOfDay> in <Init>");
    const double ahead = read_date_time(tag) - *reading.date_time;
    if (reading.clock_runs)
        return TimeTest{{tag.relation(), constant(ahead)}};
    return ConstantTest{texts_compare("0", tag.relation(), fmt::format("{}", ahead))};
}

AnyTest value_test(const Tag& holder, StoryReading& reading) {
    const Tag tag = holder.choice({"ParameterCondition", "TimeOfDayCondition", "SimulationTimeCondition",
                                   "StoryboardElementStateCondition", "TrafficSignalCondition",
                                   "TrafficSignalControllerCondition", "VariableCondition"});
    const std::string_view kind = tag.name();
    if (kind == "SimulationTimeCondition")
        return TimeTest{threshold_of(tag)};
    if (kind == "TimeOfDayCondition")
        return time_of_day_test(tag, reading);
    if (kind == "TrafficSignalCondition")
        return read_signal_test(tag, reading);
    if (kind == "TrafficSignalControllerCondition")
        return read_phase_test(tag, reading);
    if (kind == "StoryboardElementStateCondition") {
        reading.element_references.push_back(tag);
        return ElementTest{
            reading.element_references.size() - 1,
            tag.word<ElementTest::State>("state", {"standbyState", "runningState", "completeState", "startTransition",
                                                   "endTransition", "stopTransition", "skipTransition"})};
    }
    const StoryVariable variable =
        kind == "VariableCondition" ? variable_named(tag, reading) : parameter_as_variable(tag, reading);
    return VariableTest{variable.index, {tag.relation(), constant(value_for(variable, tag, reading))}};
}

Condition read_condition(const Tag& tag, StoryReading& reading) {
    const Tag inner = tag.choice({"ByEntityCondition", "ByValueCondition"});
    if (tag.text_or("name").starts_with("criteria_") && inner.child("ParameterCondition")) {
        tag.pass_over(); // CARLA's files name the checks of a run in this way
        tag.omit("a condition that names a test criterion");
        return {ConstantTest{false}};
    }
    return {inner.name() == "ByEntityCondition" ? AnyTest(entity_test(inner, reading)) : value_test(inner, reading),
            tag.word<Condition::Edge>("conditionEdge", {"none", "rising", "falling", "risingOrFalling"}, "none"),
            tag.parameter("delay", allowed::duration, 0)};
}

} // namespace

std::optional<ConditionGroups> read_trigger(const Tag& trigger, StoryReading& reading) {
    if (!trigger)
        return std::nullopt;
    ConditionGroups groups;
    for (const Tag& group : trigger.children("ConditionGroup")) {
        std::vector<Condition> all;
        for (const Tag& condition : group.children("Condition"))
            all.push_back(read_condition(condition, reading));
        if (!all.empty())
            groups.push_back(std::move(all));
    }
    if (!groups.empty() || trigger.name() != "StartTrigger")
        return groups;
    // Up to version 1.2 an act must have the element, so files write an empty one where there is nothing to wait for.
    trigger.omit("an empty <StartTrigger>, so that its act or event starts at once");
    return std::nullopt;
}

} // namespace roadloom::openscenario
