// When the elements of a storyboard start and stop.
#pragma once

#include "scenario/model/action.hpp"

namespace roadloom {

struct Threshold {
    enum class Relation { less, at_most, equal, unequal, at_least, more };

    Relation relation = Relation::at_least;
    Parameter value;
};

/// Another entity, or a place.
using Counterpart = std::variant<EntityIndex, Place>;

/// A part of the road around an entity.
struct Clearance {
    Range along;              ///< m ahead of it
    std::vector<Range> lanes; ///< to the left of its own
    bool has_opposite_lanes = true;
};

/// Compares a number that an entity has.
struct EntityTest {
    enum class Quantity {
        speed,          ///< m/s
        relative_speed, ///< m/s more than the other's
        acceleration,   ///< m/s^2
        travelled,      ///< m since it came
        standing_time,  ///< s
        off_road_time,  ///< s
        road_end_time,  ///< s at the end of a road that leads nowhere
        distance,       ///< m to the other, never negative
        lead,           ///< m from the other's front to its own rear along its way, negative until it is past
        time_headway,   ///< s to the other at its own speed; infinite unless that is ahead
        time_to_collision,
        collision, ///< 1 while its box touches the other's, or without one any other's
        free_left, ///< 1 while it could move into the lane on that side
        free_right,
        in_the_way, ///< how many others are within `clearance`
        turned,     ///< rad, never negative, between `angle` and its heading from the other's, else the road's or the x
                    ///< axis
    };

    std::vector<EntityIndex> entities;
    bool needs_all = false; ///< of them; else any
    Quantity quantity = Quantity::speed;
    std::optional<Counterpart> other;
    Measuring measuring;
    Threshold threshold;
    std::optional<std::vector<EntityIndex>> among; ///< the only others that count for a collision, or are in the way
    std::optional<Measuring::Axis> direction;      ///< the entity's own axis along which a speed counts
    Clearance clearance;
    double angle = 0; ///< rad
};

struct TimeTest {
    Threshold threshold;         ///< s
    bool is_since_ready = false; ///< it counts from when its element began to wait, and not from the start
};

struct ElementTest {
    enum class State { standby, running, complete, starts, ends, stops, skips };

    std::size_t element = 0; ///< into Storyboard::elements
    State state = State::complete;
};

struct VariableTest {
    std::size_t variable = 0; ///< into Storyboard::variables
    Threshold threshold;
};

/// Reads the scenario's variables and the driver's measures.
struct FormulaTest {
    Expression formula;
};

struct ConstantTest {
    bool holds = true;
};

/// Holds from when a rule stages that entity, or its entrance begins its event.
struct CueTest {
    EntityIndex entity = 0;
};

struct ButtonTest {
    std::string button;
};

struct SignalTest {
    std::optional<std::size_t> group; ///< into RoadModel::signal_groups; else the next light on the driver's way
    std::string aspect;               ///< red, red_amber, green, amber or off
};

struct Condition {
    enum class Edge { none, rising, falling, either };

    std::variant<ConstantTest, EntityTest, TimeTest, ElementTest, VariableTest, FormulaTest, CueTest, ButtonTest,
                 SignalTest>
        test;
    Edge edge = Edge::none;
    Parameter delay; ///< s
};

/// It fires when all conditions of any one group hold.
using ConditionGroups = std::vector<std::vector<Condition>>;

} // namespace roadloom
