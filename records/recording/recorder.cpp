#include "records/recording/recorder.hpp"

#include "records/store/study.hpp"

#include <fmt/format.h>

#include <cstdlib>

namespace roadloom {
namespace {

constexpr std::chrono::milliseconds commit_interval(200);
constexpr std::chrono::milliseconds retry_interval(1000);
constexpr double scene_rate = 10;            // Hz
constexpr std::size_t longest_batch = 2'000; // samples, of a drive that runs as fast as it can

} // namespace

Recorder::Recorder(const Run& run, RecorderOptions options)
    : options_(std::move(options)), steps_a_scene_(std::llround(run.drive().rate() / scene_rate)),
      writer_(run, options_.driver) {
    add_step(run, {});
}

Recorder::~Recorder() {
    stop_writer();
}

RunId Recorder::begin() {
    study_.emplace(open_study_to_write(options_.file));
    open_.samples.front().wall_time = wall_time_now();
    open_.cut_down_crowds();
    writer_.write(*study_, open_);
    open_.clear();
    const RunId run = writer_.run();
    earlier_run_ = study_->value<RunId>(
        "SELECT max(id) FROM runs WHERE id < ?1 AND participant = (SELECT participant FROM runs WHERE id = ?1)", run);
    thread_ = std::thread(&Recorder::keep_writing, this);
    return run;
}

void Recorder::add_step(const Run& run, const DriverInput& input) {
    std::unique_lock lock(mutex_);
    if (open_.samples.size() == longest_batch) {
        changed_.notify_all();
        changed_.wait(lock, [&] { return options_.is_live || open_.samples.size() < longest_batch || trouble_; });
    }
    open_.samples.push_back(sample_of(run, input));
    add_changes(run);
    crowds_.look(run.frame(), open_.crowds);
    if (run.frame().step >= next_scene_)
        add_scene(run.frame());
    if (!options_.is_live && trouble_)
        throw StoreError(*trouble_);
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
    if (frame.world.pieces != world_.pieces || frame.world.far_ground != world_.far_ground) {
        world_ = frame.world;
        open_.worlds.push_back({frame.step, world_});
    }
}

void Recorder::add_scene(const Frame& frame) {
    open_.scenes.emplace_back(Scene{frame.step, frame.weather, frame.message, frame.vehicles},
                              frame.driver.position.plan());
    next_scene_ = frame.step + steps_a_scene_;
}

Recording Recorder::finish(const Run& run) {
    {
        const std::lock_guard lock(mutex_);
        add_scene(run.frame());
        crowds_.finish(run.frame(), open_.crowds);
        open_.ending = run.ending().value_or(Ending::interrupted);
        open_.last_hash = run.drive().hash();
        is_stopping_ = true;
    }
    stop_writer();
    if (trouble_ && !options_.is_live)
        throw StoreError(*trouble_);
    Recording recording = trouble_ ? rescue() : Recording{options_.file, writer_.run()};
    study_.reset();
    return recording;
}

void Recorder::keep_writing() {
    for (bool is_last = false; !is_last;) {
        {
            std::unique_lock lock(mutex_);
            changed_.wait_for(lock, trouble_ ? retry_interval : commit_interval,
                              [&] { return is_stopping_ || (!trouble_ && open_.samples.size() >= longest_batch); });
            is_last = is_stopping_;
            unsaved_.take(open_);
        }
        changed_.notify_all();
        unsaved_.cut_down_crowds();
        if (!unsaved_.empty())
            write_unsaved();
    }
}

void Recorder::write_unsaved() {
    std::optional<StoreError> trouble;
    try {
        writer_.write(*study_, unsaved_);
        unsaved_.clear();
    } catch (const StoreError& error) {
        trouble = error;
    } catch (const std::exception& error) {
        trouble.emplace(error.what(), Source{options_.file.string()});
    }
    if (options_.is_live && options_.tell && trouble.has_value() != trouble_.has_value())
        options_.tell(trouble ? fmt::format("{}. The drive goes on, and is kept in memory until it can be written.",
                                            trouble->what())
                              : "");
    const std::lock_guard lock(mutex_);
    trouble_ = trouble;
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
        throw StoreError(*trouble_);
    const std::filesystem::path file = folder / options_.file.filename();
    try {
        Database copy(file, Database::Mode::create);
        study_->copy_to(copy);
        writer_.write(copy, unsaved_);
    } catch (const StoreError&) {
        std::filesystem::remove_all(folder, ignored);
        throw StoreError(*trouble_);
    }
    return {file, writer_.run()};
}

} // namespace roadloom
