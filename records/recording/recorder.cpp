#include "records/recording/recorder.hpp"

#include "base/assert.hpp"
#include "records/store/study.hpp"

#include <fmt/format.h>

#include <cstdlib>

namespace roadloom {
namespace {

constexpr std::chrono::milliseconds commit_interval(200); // a crash loses this much; less costs more disk syncs
constexpr std::chrono::milliseconds retry_interval(1000); // after a failed write; each try packs the whole backlog
constexpr double scene_rate = 10;            // Hz; less makes replayed vehicles cut corners, more makes studies larger
constexpr std::size_t longest_batch = 2'000; // samples that a headless drive may run ahead; less stalls it on the disk

/// The id of each actor, and what it has switched on. A bit beyond the fittings says that it is among the vehicles.
std::vector<std::pair<std::uint32_t, Fittings>> shown_by_actors(const Frame& frame) {
    constexpr Fittings is_listed = 1U << fitting_names.size();
    std::vector<std::pair<std::uint32_t, Fittings>> shown;
    shown.reserve(frame.actors.size());
    for (const ActorView& actor : frame.actors) {
        Fittings lit = 0;
        if (const VehicleState* vehicle = walks(actor.kind) ? nullptr : frame.find_vehicle(actor.id)) {
            lit = is_listed;
            if (vehicle->brakes)
                lit |= bit_of(Fitting::brake_lights);
            if (vehicle->indicator != 0)
                lit |= bit_of(vehicle->indicator > 0 ? Fitting::left_indicator : Fitting::right_indicator);
        }
        shown.emplace_back(actor.id, static_cast<Fittings>(actor.fittings | lit));
    }
    return shown;
}

} // namespace

Recorder::Recorder(const Run& run, RecorderOptions options)
    : options_(std::move(options)), steps_per_scene_(std::llround(run.drive().rate() / scene_rate)),
      writer_(run, options_.driver), spare_writer_(writer_) {
    ROADLOOM_ASSERT(run.frame().step == 0 && steps_per_scene_ > 0);
    add_step(run, {});
}

Recorder::~Recorder() {
    stop_writer();
}

RunId Recorder::begin() {
    ROADLOOM_ASSERT(!thread_.joinable() && open_.samples.size() == 1);
    study_.emplace(options_.file);
    if (options_.is_live || (options_.driver != "auto" && options_.driver != "simulated"))
        spare_.emplace(temporary_study(options_.file));
    open_.samples.front().wall_time = wall_time_now();
    open_.keep_nearest_figures();
    write(open_);
    open_.clear();
    study_->merge();
    const RunId run = writer_.run();
    earlier_run_ = study_->database().value<RunId>(
        "SELECT max(id) FROM runs WHERE id < ?1 AND coalesce(participant_id, CAST(participant AS TEXT)) = "
        "(SELECT participant_id FROM runs WHERE id = ?1)",
        run);
    earlier_id_ = study_->database().value<std::string>(
        "SELECT coalesce(participant_id, CAST(participant AS TEXT)) FROM runs WHERE id < ?1 AND participant = "
        "(SELECT participant FROM runs WHERE id = ?1) ORDER BY id DESC LIMIT 1",
        run);
    thread_ = std::thread(&Recorder::keep_writing, this);
    return run;
}

void Recorder::add_step(const Run& run, const DriverInput& input) {
    std::unique_lock lock(mutex_);
    if (open_.samples.size() == longest_batch) {
        changed_.notify_all();
        changed_.wait(lock, [&] { return options_.is_live || open_.samples.size() < longest_batch || write_error_; });
    }
    ROADLOOM_ASSERT(!is_stopping_);
    ROADLOOM_ASSERT(open_.samples.empty() || open_.samples.back().step < run.frame().step);
    open_.samples.push_back(sample_of(run, input));
    if (!input.lab.presses.empty() || !input.lab.samples.empty())
        open_.lab_inputs.push_back({run.frame().step, input.lab});
    add_changes(run);
    crowds_.look(run.frame(), open_.crowds);
    // A replay must show a change of a light, a sign or an actor at the very step.
    if (run.frame().step >= next_scene_ || run.frame().set_lights != set_lights_ || run.frame().signs != signs_ ||
        shown_by_actors(run.frame()) != shown_by_actors_)
        add_scene(run.frame());
    if (!options_.is_live && write_error_)
        throw StoreError(*write_error_);
}

void Recorder::add_edit(const Run& run, const Edit& edit) {
    const std::lock_guard lock(mutex_);
    open_.edits.push_back({run.frame().step, edit});
    add_changes(run);
}

void Recorder::add_changes(const Run& run) {
    const Frame& frame = run.frame();
    for (const Event& event : run.events())
        open_.events.push_back({frame.step, event});
    if (!run.events().empty()) // no variable changes without one
        open_.variables.push_back({frame.step, {run.drive().shared_network(), run.drive().variables()}});
    if (std::exchange(presentation_, frame.presentation) != frame.presentation)
        open_.presentations.push_back({frame.step, {run.drive().shared_network(), presentation_}});
    if (std::exchange(checkpoint_, run.drive().checkpoint()) != run.drive().checkpoint())
        open_.checkpoints.push_back({frame.step, checkpoint_});
    if (frame.world.pieces != world_.pieces || frame.world.far_ground != world_.far_ground) {
        world_ = frame.world;
        open_.worlds.push_back({frame.step, world_});
    }
}

void Recorder::add_scene(const Frame& frame) {
    Frame& scene = open_.scenes.emplace_back(frame);
    scene.world = {};
    scene.crowds = {};
    set_lights_ = frame.set_lights;
    signs_ = frame.signs;
    shown_by_actors_ = shown_by_actors(frame);
    next_scene_ = frame.step + steps_per_scene_;
}

Recording Recorder::finish(const Run& run) {
    ROADLOOM_ASSERT(study_ && thread_.joinable()); // it has begun, and has not finished
    {
        const std::lock_guard lock(mutex_);
        add_scene(run.frame());
        crowds_.finish(run.frame(), open_.crowds);
        open_.ending = run.ending().value_or(Ending::interrupted);
        open_.last_hash = run.drive().hash();
        is_stopping_ = true;
    }
    stop_writer();
    if (write_error_ && !options_.is_live)
        throw StoreError(*write_error_);
    ROADLOOM_ASSERT(write_error_ || unsaved_.samples.empty());
    Recording recording = write_error_ ? rescue() : Recording{study_->file(), writer_.run()};
    study_.reset();
    spare_.reset();
    return recording;
}

void Recorder::keep_writing() {
    for (bool is_last = false; !is_last;) {
        {
            std::unique_lock lock(mutex_);
            changed_.wait_for(lock, write_error_ ? retry_interval : commit_interval,
                              [&] { return is_stopping_ || (!write_error_ && open_.samples.size() >= longest_batch); });
            is_last = is_stopping_;
            unsaved_.take(open_);
        }
        changed_.notify_all();
        unsaved_.keep_nearest_figures();
        if (is_last)
            study_->hurry();
        write_unsaved(); // also with nothing to write, as the file may be moved during a pause
    }
    if (!write_error_)
        merge_log();
}

void Recorder::write(const RunBatch& batch) {
    const auto add_batch = [&](Database& study) {
        if (!batch.empty())
            writer_.write(study, batch);
    };
    while (!study_->write(add_batch))
        follow_file();
    try {
        if (spare_ && !batch.empty())
            spare_writer_.write(*spare_, batch);
    } catch (const StoreError&) {
        spare_.reset(); // the study itself has it
    }
}

void Recorder::follow_file() {
    const std::filesystem::path before = study_->file();
    const StudyFile::Status status = study_->follow(spare_ ? &*spare_ : nullptr);
    if (status == StudyFile::Status::overwritten)
        writer_ = spare_writer_;
    std::error_code ignored;
    const std::filesystem::path& now = study_->file();
    const bool has_same_name = std::filesystem::equivalent(before, now, ignored);
    std::string words;
    if (status == StudyFile::Status::overwritten)
        words = fmt::format("{} was written over by another program during the drive. This run is saved, whole and "
                            "alone, as run {} in {}",
                            before.string(), writer_.run(), now.string());
    else if (status == StudyFile::Status::deleted)
        words =
            fmt::format("{} was {} during the drive. The whole study, with all of run {}, is {} {}", before.string(),
                        has_same_name ? "deleted or moved to another disk" : "replaced by another file", writer_.run(),
                        has_same_name ? "again in" : "in", now.string());
    else if (!has_same_name)
        words = fmt::format("{} was renamed or moved during the drive. All of run {} is in {}", before.string(),
                            writer_.run(), now.string());
    if (!words.empty() && options_.on_new_place)
        options_.on_new_place({now, writer_.run()}, "warning: " + words);
}

/// Moves the run from the write-ahead log into the file, so that a plain copy of the file holds it.
void Recorder::merge_log() {
    bool is_merged = false;
    try {
        is_merged = study_->merge();
        const std::filesystem::path before = study_->file();
        write({}); // in case it has been moved meanwhile
        is_merged = is_merged || before != study_->file();
    } catch (const StoreError&) {
        is_merged = false;
    }
    if (!is_merged && options_.on_new_place)
        options_.on_new_place(
            {study_->file(), writer_.run()},
            fmt::format("warning: run {0} is still in {1}-wal, as another program is reading the study "
                        "or the disk is full. Before you copy {1}, close that program and run "
                        "'roadloom runs' on it.",
                        writer_.run(), study_->file().string()));
}

void Recorder::write_unsaved() {
    std::optional<StoreError> trouble;
    try {
        write(unsaved_);
        unsaved_.clear();
    } catch (const StoreError& error) {
        trouble = error;
    } catch (const std::exception& error) {
        trouble.emplace(error.what(), Source{options_.file.string()});
    }
    if (options_.is_live && options_.on_write_error && trouble.has_value() != write_error_.has_value())
        options_.on_write_error(
            trouble
                ? fmt::format("{}. The drive goes on, and is kept in memory until it can be written.", trouble->what())
                : "");
    const std::lock_guard lock(mutex_);
    write_error_ = trouble;
    changed_.notify_all();
}

void Recorder::stop_writer() {
    {
        const std::lock_guard lock(mutex_);
        is_stopping_ = true;
    }
    changed_.notify_all();
    if (thread_.joinable())
        thread_.join();
}

Recording Recorder::rescue() {
    std::error_code ignored;
    std::string folder = std::filesystem::temp_directory_path(ignored) / "roadloom-rescue-XXXXXX";
    if (mkdtemp(folder.data()) == nullptr)
        throw StoreError(*write_error_);
    const std::filesystem::path file = folder / options_.file.filename();
    try {
        Database copy(file, Database::Mode::create);
        study_->database().copy_to(copy);
        writer_.write(copy, unsaved_);
    } catch (const StoreError&) {
        std::filesystem::remove_all(folder, ignored);
        throw StoreError(*write_error_);
    }
    return {file, writer_.run(), true};
}

} // namespace roadloom
