// Actors that are put into a frame by hand.
#pragma once

#include "instantiation/frame.hpp"

namespace roadloom::scenes {

/// Adds it, and its vehicle or figure, with the next id. Its position counts from the driver, and a size of 0 is
/// that of its kind.
inline void pose_actor(Frame& frame, ActorView actor) {
    const auto own_size = [&](const auto& usual) {
        if (actor.size.length == 0)
            actor.size = {usual.length, usual.width, usual.height};
        return std::array{static_cast<float>(actor.size.length), static_cast<float>(actor.size.width),
                          static_cast<float>(actor.size.height)};
    };
    actor.position = actor.position + frame.driver.position;
    actor.id = static_cast<std::uint32_t>(frame.actors.size() + 1);
    if (walks(actor.kind)) {
        constexpr std::array kinds{FigureKind::person, FigureKind::child, FigureKind::deer, FigureKind::cow,
                                   FigureKind::sheep};
        const FigureKind kind =
            kinds.at(static_cast<std::size_t>(actor.kind) - static_cast<std::size_t>(EntityKind::adult));
        actor.id += id_base(CrowdLayer::crossers);
        Crowd& crowd = frame.crowds[CrowdLayer::crossers];
        CrowdTick tick = crowd.after ? *crowd.after : CrowdTick();
        tick.figures.push_back({actor.id, kind, actor.position, static_cast<float>(actor.heading),
                                static_cast<float>(actor.speed), 0, own_size(build_of(kind))});
        crowd.before = crowd.after = std::make_shared<const CrowdTick>(std::move(tick));
    } else {
        const auto kind = static_cast<VehicleKind>(actor.kind);
        frame.vehicles.push_back({.id = actor.id,
                                  .kind = kind,
                                  .position = actor.position,
                                  .heading = actor.heading,
                                  .speed = actor.speed,
                                  .own_size = own_size(build_of(kind))});
    }
    frame.actors.push_back(std::move(actor));
}

/// The frame with just these actors.
inline Frame with_actors(Frame frame, const std::vector<ActorView>& actors) {
    for (const ActorView& actor : actors)
        pose_actor(frame, actor);
    return frame;
}

} // namespace roadloom::scenes
