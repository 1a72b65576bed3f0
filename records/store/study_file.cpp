#include "records/store/study_file.hpp"

#include "base/assert.hpp"
#include "records/store/held_file.hpp"
#include "records/store/study.hpp"

#include <fmt/format.h>
#include <unistd.h>

namespace roadloom {
namespace {

namespace fs = std::filesystem;

/// A log of this size is merged also during a drive, though a copy that is being made just then may be damaged.
constexpr std::int64_t longest_log = 256 << 20; // bytes
constexpr std::int64_t shortest_log = 1 << 20;  // bytes that are worth merging to make room

/// A move to another file system takes the file first and its log next, and must not find a new one in between.
constexpr std::chrono::milliseconds moving_time(500);

/// A sample that the file itself holds, by which it is told from another study that was copied over it.
struct MarkerSample {
    std::int64_t run = 0;
    std::int64_t step = 0;
    double wall_time = 0;
};

std::optional<MarkerSample> last_marker(Database& study) {
    MarkerSample last;
    const bool has_one = study.query("SELECT run, step, wall_time FROM samples ORDER BY run DESC, step DESC LIMIT 1")
                             .next(last.run, last.step, last.wall_time);
    return has_one ? std::optional(last) : std::nullopt;
}

bool holds_marker(const fs::path& file, const MarkerSample& marker) {
    try {
        return Database(file, Database::Mode::immutable)
                   .value<double>("SELECT wall_time FROM samples WHERE run = ? AND step = ?", marker.run,
                                  marker.step) == marker.wall_time;
    } catch (const StoreError&) {
        return false;
    }
}

bool is_vacant(const fs::path& file) {
    std::error_code ignored;
    return !fs::exists(fs::symlink_status(file, ignored));
}

/// "study-rescued.db", "study-rescued-2.db", ...
fs::path vacant_name_beside(const fs::path& file) {
    for (int number = 1;; ++number) {
        fs::path name = file;
        name.replace_filename(fmt::format("{}-rescued{}{}", file.stem().string(),
                                          number > 1 ? fmt::format("-{}", number) : "", file.extension().string()));
        if (is_vacant(name) && is_vacant(log_of(name)))
            return name;
    }
}

} // namespace

struct StudyFile::Connection {
    Database study;
    fs::path name; ///< absolute, and without links
    HeldFile file;
    HeldFile log;
    HeldFile::Stamp stamp; ///< of the file, as it was last known to be this study
    std::optional<MarkerSample> marker;
    std::int64_t unmerged_bytes = 0; ///< of the log, after the last try

    explicit Connection(const fs::path& given)
        : study(open_study_to_write(given)), name(study.full_name()), file(name, HeldFile::Use::watching),
          log(log_of(name), HeldFile::Use::locking), stamp(file.stamp()) {
        log.claim_for(file);
    }

    /// On a nearly full disk even a short log counts as too long, as merging it frees its space.
    bool is_log_too_long() const {
        const std::int64_t growth = log.stamp().bytes - unmerged_bytes;
        std::error_code unknown;
        return growth >= longest_log ||
               (growth >= shortest_log && fs::space(name, unknown).available < 2 * static_cast<std::uintmax_t>(growth));
    }

    /// Whether the log no longer fits the file.
    bool is_overwritten(const fs::path& place) {
        const bool is_taken = !log.is_at(log_of(place)) && log.stamp().bytes > 0 &&
                              HeldFile(log_of(place), HeldFile::Use::locking).is_claimed();
        const HeldFile::Stamp now = file.stamp();
        // Another drive's merging changes it too.
        if (is_taken || (now != stamp && marker && !holds_marker(place, *marker)))
            return true;
        stamp = now;
        return false;
    }

    /// Deletes the log, which SQLite would otherwise apply to the next file of that name. It stays readable here.
    void remove_log() {
        study.leave_log_alone();
        const std::optional<fs::path> place = log.place();
        std::error_code ignored;
        if (const std::string text = place.value_or("").string(); text.ends_with("-wal")) {
            fs::remove(text.substr(0, text.size() - 3) + "shm", ignored);
            fs::remove(text, ignored);
        }
        if (is_vacant(log_of(name)))
            fs::remove(name.string() + "-shm", ignored);
    }
};

StudyFile::StudyFile(fs::path file) : file_(std::move(file)), connection_(std::make_unique<Connection>(file_)) {}

StudyFile::~StudyFile() = default;

StudyFile::Connection& StudyFile::connection() {
    if (!connection_) {
        connection_ = std::make_unique<Connection>(file_);
        connection_->marker = last_marker(connection_->study);
    }
    return *connection_;
}

Database& StudyFile::database() {
    return connection().study;
}

/// The caller must hold the file lock.
StudyFile::Status StudyFile::status() {
    ROADLOOM_ASSERT(connection_ != nullptr);
    Connection& open = *connection_;
    const bool has_its_name = open.file.is_at(open.name);
    if (const std::optional<fs::path> place = has_its_name ? open.name : open.file.place()) {
        missed_since_.reset();
        if (open.is_overwritten(*place))
            return Status::overwritten;
        return has_its_name && open.log.is_at(log_of(open.name)) ? Status::in_place : Status::renamed;
    }
    const auto now = std::chrono::steady_clock::now();
    missed_since_ = missed_since_.value_or(now);
    return is_hurried_ || !is_vacant(open.name) || now - *missed_since_ >= moving_time ? Status::deleted
                                                                                       : Status::in_place;
}

bool StudyFile::write(const std::function<void(Database&)>& work) {
    Connection& open = connection();
    const FileLock lock(open.log, file_);
    if (status() != Status::in_place)
        return false;
    work(open.study);
    if (open.is_log_too_long())
        merge_log();
    return true;
}

bool StudyFile::merge() {
    const FileLock lock(connection().log, file_);
    return status() == Status::in_place && merge_log();
}

bool StudyFile::merge_log() {
    Connection& open = *connection_;
    const bool is_merged = open.study.checkpoint();
    open.stamp = open.file.stamp();
    open.unmerged_bytes = open.log.stamp().bytes;
    if (is_merged)
        open.marker = last_marker(open.study);
    return is_merged;
}

StudyFile::Status StudyFile::follow(Database* spare) {
    Connection& open = connection();
    Status found = Status::in_place;
    {
        const FileLock lock(open.log, file_);
        found = status();
        const std::optional<fs::path> place = open.file.place();
        if (found == Status::in_place)
            return found;
        if (found == Status::overwritten) {
            open.remove_log();
            if (spare == nullptr)
                throw StoreError("was written over during the drive", {file_.string()});
            take_copy(*spare, is_vacant(open.name) ? open.name : vacant_name_beside(open.name));
        } else if (!place) {
            found = Status::deleted;
            open.remove_log();
            take_copy(open.study, is_vacant(open.name) ? open.name : vacant_name_beside(open.name));
        } else if (open.log.stamp().bytes == 0 || open.study.checkpoint()) {
            open.remove_log();
            file_ = *place;
        } else { // a reader keeps the log from being merged
            take_copy(open.study, *place);
        }
    }
    connection_.reset();
    missed_since_.reset();
    connection();
    return found;
}

void StudyFile::take_copy(Database& source, const fs::path& file) {
    const fs::path draft = fmt::format("{}.{}.part", file.string(), gettid());
    std::error_code fault;
    fs::create_directories(file.parent_path(), fault);
    try {
        Database copy(draft, Database::Mode::create);
        source.copy_to(copy);
    } catch (const StoreError&) {
        fs::remove(draft, fault);
        throw;
    }
    connection_->remove_log();
    fs::rename(draft, file, fault);
    if (fault)
        throw StoreError(fmt::format("cannot be written: {}", fault.message()), {file.string()});
    file_ = file;
}

} // namespace roadloom
