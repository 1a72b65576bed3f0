// Opening a study database. Every failure is a StoreError.
#pragma once

#include "records/store/database.hpp"
#include "records/store/schema.hpp"

namespace roadloom {

/// Whether the file starts as SQLite's do.
bool is_database(const std::filesystem::path& file);
/// Throws an InputError where a file that is to be written over is a database.
void protect_database(const std::filesystem::path& file);

/// The name of a database's write-ahead log.
std::filesystem::path log_of(const std::filesystem::path& file);

/// Makes the file where there is none, and brings an older one up to date. Another program's is left alone.
/// Nothing but closing merges its log. Where others may write too, use a StudyFile.
Database open_study_to_write(const std::filesystem::path& file,
                             std::span<const std::string_view> steps = schema_steps());

/// An empty one that is gone when it closes. `name` is for messages.
Database temporary_study(const std::filesystem::path& name);

/// Opens a snapshot of the study. The snapshot blocks checkpoints, so a reader that stays open for long should end
/// it with `roll_back`. A file that is too old for the readers is read through a migrated copy.
/// It needs neither free space nor the right to write.
Database open_study_to_read(const std::filesystem::path& file,
                            std::span<const std::string_view> steps = schema_steps());

/// A study of an earlier version is read as it is, and so may lack one.
bool has_table(Database& study, std::string_view table);

/// Reports that a study holds something that no run could have written.
[[noreturn]] void fail_as_damaged(const Database& study, std::string_view what);

/// Runs `read`, which unpacks what a study holds, and reports what else than an InputError it throws as damage.
auto reading(const Database& study, const auto& read) -> decltype(read()) {
    try {
        return read();
    } catch (const InputError&) {
        throw;
    } catch (const std::exception& error) {
        fail_as_damaged(study, error.what());
    }
}

} // namespace roadloom
