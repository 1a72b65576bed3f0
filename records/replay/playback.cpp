#include "records/replay/playback.hpp"

#include "records/packing/piece_packing.hpp"
#include "records/store/study.hpp"

#include <fmt/format.h>

namespace roadloom {

Playback::Playback(Database& study, RunRecord run)
    : study_(study), run_(std::move(run)), revisions_(study), network_(revisions_.network(run_.revision)) {
    Rows rows = study_.query("SELECT step, id FROM layouts WHERE run = ? ORDER BY id", run_.id);
    for (std::pair<std::uint64_t, std::int64_t> layout; rows.next(layout.first, layout.second);)
        layouts_.push_back(layout);
}

Frame Playback::frame(std::uint64_t step) {
    Frame result = bare_frame(sample_at(study_, run_.id, std::min(step, run_.steps)));
    add_scene(result);
    return result;
}

Frame Playback::frame_at(double time) {
    const double steps = std::clamp(time * run_.options.drive.rate, 0.0, static_cast<double>(run_.steps));
    const auto whole = static_cast<std::uint64_t>(steps + 1e-6);
    const double share = steps - static_cast<double>(whole);
    if (share < 1e-6)
        return frame(whole);
    // The earlier frame needs no world, and asking for it might turn the layout back.
    const Sample sample = sample_at(study_, run_.id, whole);
    Frame earlier{.step = whole, .time = sample.time, .driver = sample.driver};
    add_scene(earlier);
    return between(earlier, frame(whole + 1), share);
}

Frame Playback::bare_frame(const Sample& sample) {
    const World& world = world_at(sample.step);
    if (const LaidPiece* laid = world.find(sample.road.piece);
        laid == nullptr || sample.road.road >= laid->piece->roads().size())
        fail_as_damaged(study_, fmt::format("the road of step {} is missing", sample.step));
    return {.step = sample.step,
            .time = sample.time,
            .visibility = *run_.options.drive.layout.visibility,
            .drive_on = network_->drive_on,
            .world = world,
            .driver = sample.driver,
            .controls = sample.controls,
            .driver_road = sample.road,
            .ahead = sample.ahead};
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

void Playback::add_scene(Frame& frame) {
    frame.crowds = crowds_.at(frame.step);
    if (scenes_.empty() || frame.step < scenes_.front().step || frame.step > scenes_.back().step)
        load_scenes(frame.step);
    const auto after = std::ranges::upper_bound(scenes_, frame.step, {}, &SceneRecord::step);
    if (after == scenes_.begin())
        return;
    const SceneRecord& before = *(after - 1);
    frame.weather = before.weather;
    frame.message = before.message;
    frame.vehicles = before.vehicles;
    if (after == scenes_.end() || before.step == frame.step)
        return;
    // Only those in both scenes, as one that was in a single scene would stand still.
    const Frame earlier{.vehicles = before.vehicles};
    const double share = static_cast<double>(frame.step - before.step) / static_cast<double>(after->step - before.step);
    frame.vehicles = between(earlier, {.vehicles = after->vehicles}, share).vehicles;
    std::erase_if(frame.vehicles, [&](const VehicleState& each) { return earlier.find_vehicle(each.id) == nullptr; });
}

} // namespace roadloom
