#include "osg_viewer/scene/crossings.hpp"

#include <utility>

namespace roadloom {
namespace {

/// From 0 for upright to 1 for level, `since` s after the lights have come to that state.
double barriers_lowered(SignalState state, double since) {
    if (state == SignalState::red)
        return smoothstep((since - LevelCrossing::clearing) / LevelCrossing::swing);
    return state == SignalState::red_amber ? 1 - smoothstep(since / LevelCrossing::swing) : 0;
}

} // namespace

void CrossingView::show(const Frame& frame, Ground& ground) {
    if (std::exchange(pieces_, frame.world.pieces) != pieces_)
        tracks_.clear();
    Mesh mesh{frame.driver.position};
    const Vec2 eye = frame.driver.position.plan();
    for (const LaidPiece& laid : *pieces_)
        if (const RoadModel& model = laid.piece->model(); !model.is_rigid && !model.facts[0].level_crossings.empty())
            for (const std::size_t stretch : stretches_near(*laid.piece, eye, frame.visibility + LevelCrossing::reach))
                for (const LevelCrossing& crossing : crossings_on({&laid, stretch}))
                    add(mesh, frame, ground, *laid.piece, crossing);
    root_->removeChildren(0, root_->getNumChildren());
    if (!mesh.triangles.empty())
        root_->addChild(solid_node(mesh, materials_));
}

void CrossingView::add(Mesh& mesh, const Frame& frame, Ground& ground, const Piece& piece,
                       const LevelCrossing& crossing) {
    const SignalId id{piece.id, crossing.group};
    const SignalState state = state_of(frame.signals.of(id));
    const double since = frame.time - frame.signals.span(id).low;
    for (const BarrierPost& post : barrier_posts(piece, crossing))
        add_boom(mesh, post, barriers_lowered(state, since));
    if (state != SignalState::red || since > crossing.least_red())
        return;
    if (!tracks_.contains(id))
        tracks_.emplace(id, track_of(frame.world, piece, crossing));
    add_train(mesh, ground, tracks_.at(id), crossing, since);
}

} // namespace roadloom
