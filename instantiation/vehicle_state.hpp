#pragma once

#include "base/fields.hpp"
#include "base/vector.hpp"
#include "instantiation/personality.hpp"
#include "scenario/model/crowd_settings.hpp"

#include <optional>

namespace roadloom {

inline Fields fields_of(Personality& personality) {
    return {{"speed", personality.speed, "", "Preferred, as a share of the limit", 0.01},
            {"distance", personality.distance, "", "Preferred following distance, as a share of the usual", 0.01},
            {"willingness", personality.willingness, "", "To change lanes, from 0 to 1", 0.01},
            {"discipline", personality.discipline, "", "In keeping to the outer lane, from 0 to 1", 0.01}};
}

/// An ambient vehicle in one frame.
struct VehicleState {
    std::uint32_t id = 0; ///< from 1, and never used twice in a drive
    VehicleKind kind = VehicleKind::saloon;
    std::int8_t indicator = 0; ///< 1 left, -1 right
    bool brakes = false;
    Vec3 position;      ///< m: on the road, under the middle of its box
    double heading = 0; ///< rad
    double pitch = 0;   ///< rad, nose up positive
    double roll = 0;    ///< rad, left side up positive
    double speed = 0;   ///< m/s
    Personality personality;
    std::array<float, 3> own_size{}; ///< m of length, width and height; 0 for those of its kind

    VehicleBuild build() const {
        const VehicleBuild usual = build_of(kind);
        return own_size[0] > 0
                   ? VehicleBuild{own_size[0], own_size[1], own_size[2], usual.acceleration, usual.top_speed}
                   : usual;
    }
};

inline Fields fields_of(VehicleState& vehicle) {
    static constexpr std::array<std::string_view, 3> indicator_names{"right", "off", "left"};
    const VehicleBuild build = vehicle.build();
    Fields personality = fields_of(vehicle.personality).prefixed("personality_");
    for (Field& trait : personality)
        trait.is_shown = false;
    return Fields{{"id", vehicle.id, "", "From 1, and never used twice in a drive"},
                  {"kind", vehicle.kind, Keywords{vehicle_names}},
                  {"x", vehicle.position.x, "m", "", 0.01},
                  {"y", vehicle.position.y, "m", "", 0.01},
                  {"z", vehicle.position.z, "m", "Of the road under the middle of its box", 0.01},
                  {"heading", vehicle.heading, "rad"},
                  {"pitch", vehicle.pitch, "rad", "Nose up is positive"},
                  {"roll", vehicle.roll, "rad", "Left side up is positive"},
                  {"speed", vehicle.speed, "m/s", "", 0.01},
                  computed("length", build.length, "m"),
                  computed("width", build.width, "m"),
                  computed("height", build.height, "m"),
                  {"indicator", vehicle.indicator, Keywords{indicator_names, -1}},
                  {"brakes", vehicle.brakes, "", "Whether its brake lights are on"}} +
           std::move(personality);
}

/// The experimenter changes how a vehicle drives.
struct PersonalitySet {
    std::uint32_t vehicle = 0;
    Personality personality;
};

inline Fields fields_of(PersonalitySet& set) {
    return Fields{computed("event", "personality"), {"vehicle", set.vehicle}} + fields_of(set.personality);
}

/// The driver's car has touched a vehicle, a figure or an obstacle.
struct Collision {
    std::uint32_t id = 0;
    double speed = 0; ///< m/s, of the one against the other
    std::optional<FigureKind> figure;
    std::string obstacle{};      ///< its id, where it is one
    std::string obstacle_type{}; ///< likewise

    bool is_with_obstacle() const { return !obstacle.empty(); }
    std::string_view with() const {
        if (is_with_obstacle())
            return obstacle_type;
        return figure ? figure_names.at(static_cast<std::size_t>(*figure)) : "vehicle";
    }
};

inline Fields fields_of(Collision& collision) {
    return {computed("event", "collision"),
            computed("with", collision.with()),
            Field("vehicle", collision.id).shown_if(!collision.figure && !collision.is_with_obstacle()),
            Field("figure", collision.id).shown_if(collision.figure.has_value()),
            Field("obstacle", collision.obstacle).shown_if(collision.is_with_obstacle()),
            {"speed", collision.speed, "m/s", "Of the one against the other"}};
}

/// The vehicle that the driver follows.
struct VehicleAhead {
    std::uint32_t id = 0;
    double gap = 0;    ///< m along the lane, from bumper to bumper
    double length = 0; ///< m
    double speed = 0;  ///< m/s
};

inline Fields fields_of(VehicleAhead& ahead) {
    return {{"id", ahead.id},
            {"gap", ahead.gap, "m", "Along the lane, from bumper to bumper"},
            {"length", ahead.length, "m"},
            {"speed", ahead.speed, "m/s"}};
}

} // namespace roadloom
