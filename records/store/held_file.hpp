// A file that is tracked by its descriptor and not by its name, so that it is found again after a rename.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>

namespace roadloom {

class HeldFile {
public:
    enum class Use {
        watching, ///< it is not really opened, as closing it would then drop SQLite's locks
        locking,
    };

    /// Size and time of change.
    struct Stamp {
        std::int64_t bytes = 0;
        std::int64_t changed = 0; ///< ns since 1970

        friend bool operator==(Stamp, Stamp) = default;
    };

    /// A missing file is allowed: `is_at` is then false, and `place` is empty.
    HeldFile(const std::filesystem::path& file, Use use);
    HeldFile(const HeldFile&) = delete;
    HeldFile& operator=(const HeldFile&) = delete;
    ~HeldFile();

    bool is_at(const std::filesystem::path& file) const;
    /// Nothing where it has been deleted, as also by a move to another file system.
    std::optional<std::filesystem::path> place() const;
    Stamp stamp() const;

    /// Marks this file, a log, as belonging to `owner`. All processes see the mark until this is closed.
    void claim_for(const HeldFile& owner) const;
    /// Whether another holder has claimed it.
    bool is_claimed() const { return claim().has_value(); }
    bool is_claimed_for_another_than(const HeldFile& owner) const;

private:
    friend class FileLock;

    std::int64_t number() const;
    std::optional<std::int64_t> claim() const;

    int descriptor_;
};

/// Only one holder of a file has it at a time, among all threads and processes.
class FileLock {
public:
    /// Throws a StoreError that names `study` where another keeps it for long.
    FileLock(const HeldFile& file, const std::filesystem::path& study);
    FileLock(const FileLock&) = delete;
    FileLock& operator=(const FileLock&) = delete;
    ~FileLock();

private:
    int descriptor_;
};

} // namespace roadloom
