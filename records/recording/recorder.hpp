#pragma once

#include "records/recording/run_writer.hpp"
#include "records/store/study_file.hpp"

#include <condition_variable>
#include <mutex>
#include <thread>

namespace roadloom {

/// Where a run is stored.
struct Recording {
    std::filesystem::path file;
    RunId run = 0;
    bool is_rescued = false; ///< in a copy among the temporary files, as the study could not be written
};

struct RecorderOptions {
    std::filesystem::path file;
    std::string driver = "auto";
    /// A live drive never waits for the disk, and goes on while it is full. Any other drive waits, and fails.
    bool is_live = false;
    /// For a live drive: called on the writer's thread with why writing fails, and with "" once it works again.
    std::function<void(const std::string&)> on_write_error;
    /// Called on either thread, with a warning, when the run is no longer simply in the file that was named.
    std::function<void(const Recording&, const std::string&)> on_new_place;
};

/// Records one run. Its calls come from one thread at a time and only copy; another thread writes.
class Recorder {
public:
    /// The run has not moved or been edited yet. Nothing is written before `begin`.
    Recorder(const Run& run, RecorderOptions options);
    /// Writes what it has, and leaves the run without an ending.
    ~Recorder();

    /// Adds the run to the study. Throws StoreError, and may then be called again.
    RunId begin();
    /// The same participant's last run before this one, as `begin` found it.
    std::optional<RunId> earlier_run() const { return earlier_run_; }
    /// Likewise, the last id that had the same number.
    const std::optional<std::string>& earlier_id() const { return earlier_id_; }

    /// After each step, and each edit. Unless the drive is live, a step throws the StoreError of a failed write.
    void add_step(const Run& run, const DriverInput& input);
    void add_edit(const Run& run, const Edit& edit);

    /// Where the study still cannot be written, a copy of it in the folder for temporary files gets the whole run.
    /// Throws StoreError where that fails too, or the drive is not live.
    Recording finish(const Run& run);

private:
    void add_changes(const Run& run);
    void add_scene(const Frame& frame);
    void keep_writing();
    void write_unsaved();
    void write(const RunBatch& batch);
    void follow_file();
    void merge_log();
    void stop_writer();
    Recording rescue();

    RecorderOptions options_;
    std::uint64_t steps_per_scene_;
    std::uint64_t next_scene_ = 0;
    std::vector<SetLight> set_lights_; // of the last scene
    std::vector<SignFace> signs_;
    std::vector<std::pair<std::uint32_t, Fittings>> shown_by_actors_; // likewise
    World world_;
    std::shared_ptr<const Presentation> presentation_ = no_presentation();
    std::shared_ptr<const Checkpoint> checkpoint_;
    CrowdSampler crowds_;
    std::optional<RunId> earlier_run_;
    std::optional<std::string> earlier_id_;

    std::mutex mutex_;
    std::condition_variable changed_;
    RunBatch open_;
    std::optional<StoreError> write_error_;
    bool is_stopping_ = false;

    // The writer's, while it runs.
    RunWriter writer_;
    std::optional<StudyFile> study_;
    // A second copy of the run, in case the study is overwritten. Headless automatic runs can be repeated, so have
    // none.
    RunWriter spare_writer_;
    std::optional<Database> spare_;
    RunBatch unsaved_;
    std::thread thread_;
};

} // namespace roadloom
