// A study that is open for writing, and that users may copy, rename, move or delete meanwhile.
#pragma once

#include "records/store/database.hpp"

#include <chrono>
#include <functional>

namespace roadloom {

/// What is written goes to the write-ahead log, and the file itself stays as it is until `merge`, so that a copy of it
/// is sound. Writing and merging exclude each other among all processes: SQLite up to 3.51.2 can damage a file where
/// they meet. Every failure is a StoreError.
class StudyFile {
public:
    /// What users have done to it.
    enum class Status { in_place, renamed, deleted, overwritten };

    /// Makes the file where there is none.
    explicit StudyFile(std::filesystem::path file);
    ~StudyFile();

    /// Where it is now.
    const std::filesystem::path& file() const { return file_; }
    /// For reading.
    Database& database();

    /// Calls `work`, which may write, unless it must first `follow` the file. Returns whether it did.
    bool write(const std::function<void(Database&)>& work);
    /// Brings the log into the file. False where that cannot be done just now.
    bool merge();

    /// Goes on in the file under its new name; or, where it is gone, in a copy under the old name or beside it.
    /// A file that was overwritten cannot be recovered, so a copy of `spare` takes its place.
    Status follow(Database* spare);
    /// From now on a deleted file is followed at once.
    void hurry() { is_hurried_ = true; }

private:
    struct Connection;

    Connection& connection();
    Status status();
    bool merge_log();
    void take_copy(Database& source, const std::filesystem::path& file);

    std::filesystem::path file_;
    std::unique_ptr<Connection> connection_; // null from leaving a file until the next is needed
    std::optional<std::chrono::steady_clock::time_point> missed_since_;
    bool is_hurried_ = false;
};

} // namespace roadloom
