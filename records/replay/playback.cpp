#include "records/replay/playback.hpp"

#include "base/assert.hpp"
#include "records/packing/actor_looks.hpp"
#include "records/packing/piece_packing.hpp"
#include "records/packing/presentation_packing.hpp"
#include "records/store/study.hpp"

#include <fmt/format.h>

namespace roadloom {
namespace {

/// A scene is stored at each step at which an actor comes, goes or switches something. So until then it is as before.
void move_actors_on(Frame& scene, const Frame& before, const Frame& after, double share) {
    if (before.actors.empty())
        return;
    // Backward, to keep all else of the earlier scene.
    scene.actors = between(after, before, 1 - share).actors;
    for (VehicleState& vehicle : scene.vehicles)
        if (scene.actor_of(vehicle) != nullptr) {
            const VehicleState& earlier = *before.find_vehicle(vehicle.id);
            vehicle.brakes = earlier.brakes;
            vehicle.indicator = earlier.indicator;
        }
}

} // namespace

Playback::Playback(Database& study, RunRecord run)
    : study_(study), run_(std::move(run)), revisions_(study), network_(revisions_.network(run_.revision)) {
    Rows rows = study_.query("SELECT step, id FROM layouts WHERE run = ? ORDER BY id", run_.id);
    for (std::pair<std::uint64_t, std::int64_t> layout; rows.next(layout.first, layout.second);)
        layouts_.push_back(layout);
    if (!has_table(study_, "presentations"))
        return;
    Rows presented = study_.query("SELECT step FROM presentations WHERE run = ? ORDER BY step", run_.id);
    for (std::uint64_t step = 0; presented.next(step);)
        presentation_steps_.push_back(step);
}

Frame Playback::frame(std::uint64_t step) {
    const Sample sample = sample_at(study_, run_.id, std::min(step, run_.steps));
    Frame frame = bare_frame(sample, scene_at(sample.step));
    frame.presentation = presentation_at(sample.step);
    restore_actor_looks(frame);
    return frame;
}

std::shared_ptr<const Presentation> Playback::presentation_at(std::uint64_t step) {
    const auto after = std::ranges::upper_bound(presentation_steps_, step);
    if (after == presentation_steps_.begin())
        return no_presentation();
    if (presentation_.first != after[-1] || !presentation_.second) {
        RevisionId revision = 0;
        std::string data;
        study_.query("SELECT revision, data FROM presentations WHERE run = ? AND step = ?", run_.id, after[-1])
            .next(revision, data);
        const std::shared_ptr<const Network> network = revisions_.network(revision);
        presentation_ = {after[-1], reading(study_, [&] {
                             return unpacked_presentation(Json::parse(data), network->source.files);
                         })};
    }
    return presentation_.second;
}

Frame Playback::frame_at(double time) {
    const double steps = std::clamp(time * run_.options.drive.rate, 0.0, static_cast<double>(run_.steps));
    const auto whole = static_cast<std::uint64_t>(steps + 1e-6);
    const double share = steps - static_cast<double>(whole);
    if (share < 1e-6)
        return frame(whole);
    // The earlier frame needs no world, and asking for it might rewind the chain of layout changes.
    const Sample sample = sample_at(study_, run_.id, whole);
    Frame earlier = scene_at(whole);
    earlier.time = sample.time;
    earlier.driver = sample.driver;
    return between(earlier, frame(whole + 1), share);
}

Frame Playback::bare_frame(const Sample& sample, Frame frame) {
    frame.world = world_at(sample.step);
    if (const LaidPiece* laid = frame.world.find(sample.road.piece);
        laid == nullptr || sample.road.road >= laid->piece->roads().size())
        fail_as_damaged(study_, fmt::format("the road of step {} is missing", sample.step));
    frame.step = sample.step;
    frame.time = sample.time;
    frame.signals = signals_.at(frame.world, frame.time, frame.set_lights);
    frame.visibility = *run_.options.drive.layout.visibility;
    frame.drive_on = network_->drive_on;
    frame.driver = sample.driver;
    frame.controls = sample.controls;
    frame.driver_road = sample.road;
    frame.ahead = null_unless(sample.ahead.id != 0, sample.ahead);
    return frame;
}

std::shared_ptr<const Piece> Playback::piece(PieceId id) {
    RevisionId revision = 0;
    std::string shape;
    if (!study_.query("SELECT revision, shape FROM pieces WHERE run = ? AND id = ?", run_.id, id).next(revision, shape))
        fail_as_damaged(study_, fmt::format("piece {} of run {} is missing", id, run_.id));
    return reading(study_, [&] { return unpacked_piece(id, revisions_.network(revision), Json::parse(shape)); });
}

const World& Playback::world_at(std::uint64_t step) {
    if (applied_ > 0 && layouts_[applied_ - 1].first > step) {
        worlds_.rewind();
        applied_ = 0;
    }
    return reading(study_, [&]() -> const World& {
        for (; applied_ < layouts_.size() && layouts_[applied_].first <= step; ++applied_)
            worlds_.apply(Json::parse(
                study_.value<std::string>("SELECT change FROM layouts WHERE id = ?", layouts_[applied_].second)
                    .value()));
        return worlds_.world([&](PieceId id) { return piece(id); });
    });
}

void Playback::load_scenes(std::uint64_t step) {
    scenes_.clear();
    Rows rows = study_.query("SELECT data FROM scenes WHERE run = ?1 AND step >= "
                             "(SELECT max(step) FROM scenes WHERE run = ?1 AND step <= ?2) ORDER BY step LIMIT 2",
                             run_.id, step);
    for (std::string bytes; rows.next(bytes);)
        std::ranges::move(reading(study_, [&] { return unpacked_scenes(bytes); }), std::back_inserter(scenes_));
}

/// The last scene up to that step, with the step's crowds and its vehicles moved on to it.
Frame Playback::scene_at(std::uint64_t step) {
    if (scenes_.empty() || step < scenes_.front().step || step > scenes_.back().step)
        load_scenes(step);
    const auto after = std::ranges::upper_bound(scenes_, step, {}, &Frame::step);
    Frame scene = after != scenes_.begin() ? after[-1] : Frame();
    scene.crowds = crowds_.at(step);
    if (after == scenes_.begin() || after == scenes_.end() || scene.step == step)
        return scene;
    // Only those in both scenes, as one that was in a single scene would stand still.
    const Frame& before = after[-1];
    ROADLOOM_ASSERT(before.step < step && step < after->step);
    const double share = static_cast<double>(step - before.step) / static_cast<double>(after->step - before.step);
    scene.vehicles = between(before, *after, share).vehicles;
    std::erase_if(scene.vehicles, [&](const VehicleState& each) { return before.find_vehicle(each.id) == nullptr; });
    move_actors_on(scene, before, *after, share);
    return scene;
}

} // namespace roadloom
