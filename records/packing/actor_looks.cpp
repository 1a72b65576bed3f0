#include "records/packing/actor_looks.hpp"

#include "scenario/model/storyboard.hpp"

#include <utility>

namespace roadloom {
namespace {

std::array<float, 3> own_size_of(const ActorView* actor) {
    if (actor == nullptr)
        return {};
    const auto [length, width, height] = actor->size;
    return {static_cast<float>(length), static_cast<float>(width), static_cast<float>(height)};
}

void restore_figure_sizes(std::shared_ptr<const CrowdTick>& tick, const Frame& frame) {
    if (!tick || tick->figures.empty())
        return;
    CrowdTick sized = *tick;
    for (Figure& figure : sized.figures)
        figure.own_size = own_size_of(frame.actor_of(figure));
    tick = std::make_shared<const CrowdTick>(std::move(sized));
}

/// Null where it has none of that file.
std::shared_ptr<const Model> entity_model_in(const Network& network, const std::filesystem::path& file) {
    for (const Node& node : network.nodes)
        for (const NodeStory& story : node.stories)
            for (const Entity& entity : story.storyboard->entities)
                if (entity.model && entity.model->file == file)
                    return entity.model;
    return nullptr;
}

void restore_model(std::shared_ptr<const Model>& model, const World& world) {
    const Network* searched = nullptr;
    for (const LaidPiece& laid : *world.pieces) {
        if (std::exchange(searched, laid.piece->network.get()) == laid.piece->network.get())
            continue;
        if (std::shared_ptr<const Model> found = entity_model_in(*searched, model->file)) {
            model = std::move(found);
            return;
        }
    }
}

} // namespace

void restore_actor_looks(Frame& frame) {
    if (frame.actors.empty())
        return;
    for (VehicleState& vehicle : frame.vehicles)
        vehicle.own_size = own_size_of(frame.actor_of(vehicle));
    restore_figure_sizes(frame.crowds[CrowdLayer::crossers].before, frame);
    restore_figure_sizes(frame.crowds[CrowdLayer::crossers].after, frame);
    for (ActorView& actor : frame.actors)
        if (actor.model)
            restore_model(actor.model, frame.world);
}

} // namespace roadloom
