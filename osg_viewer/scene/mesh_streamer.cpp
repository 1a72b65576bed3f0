#include "osg_viewer/scene/mesh_streamer.hpp"

namespace roadloom {
namespace {

constexpr double ready_margin = 100; // m around the view that are made ready before they show
constexpr double reorder_after = 8;  // m of travel

void empty(osg::Group& group) {
    group.removeChildren(0, group.getNumChildren());
}

/// Lane signs are stimuli, so they wait for no fade, and have none.
bool lane_signs_differ(const std::vector<SignFace>& wanted, const std::vector<SignFace>& shown) {
    return std::ranges::any_of(
        wanted, [&](const SignFace& face) { return face.shown.arrow > 0 && std::ranges::count(shown, face) == 0; });
}

} // namespace

MeshStreamer::MeshStreamer(const Materials& materials, const Detail& detail, unsigned threads, Pace pace)
    : pace_(pace), meshes_(detail, threads), part_nodes_(materials) {
    for (const auto& group : {steady_, coming_, going_})
        root_->addChild(group);
    for (const auto& group : {coming_, going_})
        group->getOrCreateStateSet()->setDefine("FADING");
}

bool MeshStreamer::advance(const Frame& frame) {
    const std::optional<double> earlier_start = fade_start_;
    const View view{frame.driver.position.plan(), frame.visibility};
    const bool is_urgent = lane_signs_differ(frame.signs, shown_faces_);
    if (fade_start_ && (is_urgent || !Range{0, fade_time}.contains(frame.time - *fade_start_)))
        end_fade();
    while (!covers(view)) {
        if (!pending_.valid())
            order(frame, view);
        receive(frame.time);
        end_fade();
    }
    if (!fade_start_ && pending_.valid() &&
        (pace_ == Pace::patient || pending_.wait_for(std::chrono::seconds(0)) == std::future_status::ready))
        receive(frame.time);
    if (is_urgent)
        end_fade();

    const bool is_outdated = frame.world.pieces != ordered_world_.pieces ||
                             frame.world.far_ground != ordered_world_.far_ground || frame.signs != ordered_faces_ ||
                             distance(view.centre, ordered_view_.centre) > reorder_after;
    if (is_outdated && !pending_.valid())
        order(frame, view);

    if (fade_start_) {
        const auto share = static_cast<float>((frame.time - *fade_start_) / fade_time);
        set_uniform(*coming_->getStateSet(), "fade", osg::Vec2f(0, share));
        set_uniform(*going_->getStateSet(), "fade", osg::Vec2f(share, 1));
    }
    return fade_start_ != earlier_start;
}

void MeshStreamer::order(const Frame& frame, const View& view) {
    ordered_world_ = frame.world;
    ordered_faces_ = frame.signs;
    ordered_view_ = {view.centre, view.radius + ready_margin};
    pending_ = std::async(std::launch::async, &MeshStreamer::make, this, ordered_world_, ordered_view_, ordered_faces_);
}

MeshStreamer::Delivery MeshStreamer::make(const World& world, const View& view, const std::vector<SignFace>& faces) {
    Delivery delivery{meshes_.update(world, view, faces), {}};
    for (const auto& part : delivery.parts) {
        const auto known = made_.find(part);
        delivery.nodes[part] = known != made_.end() ? known->second : part_nodes_.node_of(*part, view.centre);
    }
    made_ = delivery.nodes;
    return delivery;
}

void MeshStreamer::receive(double time) {
    end_fade();
    const Delivery before = std::exchange(shown_, pending_.get());
    covered_ = ordered_view_;
    shown_faces_ = ordered_faces_;
    if (before.parts == shown_.parts)
        return;
    fade_start_ = time;
    empty(*steady_);
    signals_.clear();
    for (const auto& part : shown_.parts) {
        (before.nodes.contains(part) ? steady_ : coming_)->addChild(shown_.nodes[part]);
        if (const auto* road = std::get_if<RoadPart>(part.get()))
            signals_.insert(signals_.end(), road->signals.begin(), road->signals.end());
    }
    for (const auto& part : before.parts)
        if (!shown_.nodes.contains(part))
            going_->addChild(before.nodes.at(part));
}

void MeshStreamer::end_fade() {
    fade_start_.reset();
    for (unsigned index = 0; index < coming_->getNumChildren(); ++index)
        steady_->addChild(coming_->getChild(index));
    empty(*coming_);
    empty(*going_);
}

bool MeshStreamer::covers(const View& view) const {
    return covered_ && distance(view.centre, covered_->centre) + view.radius <= covered_->radius;
}

} // namespace roadloom
