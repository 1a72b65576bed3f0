#include "records/store/study.hpp"

#include "base/assert.hpp"
#include "base/scratch_folder.hpp"
#include "records/store/held_file.hpp"

#include <fmt/format.h>

#include <array>
#include <fstream>
#include <thread>

namespace roadloom {
namespace {

constexpr std::int64_t application_id = 0x526c6f6d; // "Rlom"

/// 0 for an empty file.
std::size_t version_of(Database& study, std::size_t newest) {
    std::int64_t owner = 0;
    std::int64_t tables = 0;
    std::size_t version = 0;
    // One statement, as another drive may be making the tables just now.
    study
        .query("SELECT application_id, user_version, (SELECT count(*) FROM sqlite_master) "
               "FROM pragma_application_id, pragma_user_version")
        .next(owner, version, tables);
    if (owner != application_id && (owner != 0 || tables > 0 || version > 0))
        throw StoreError("is another program's database, and no study", {study.file().string()});
    if (version > newest)
        throw StoreError(fmt::format("was written by a later Roadloom: its version is {}, and this one reads up to {}",
                                     version, newest),
                         {study.file().string()});
    return version;
}

/// SQLite takes such a file for an empty database.
void refuse_single_byte(const std::filesystem::path& file) {
    if (std::error_code has_none; std::filesystem::file_size(file, has_none) == 1)
        throw StoreError("is not a study database", {file.string()});
}

/// For a moment after a study has been moved, its drive still writes to the log under the old name. SQLite would merge
/// that into whatever file has the name now.
void await_own_log(const std::filesystem::path& given) {
    constexpr int patience = 5000; // ms
    constexpr int interval = 10;   // ms
    std::error_code ignored;
    const std::filesystem::path file = std::filesystem::weakly_canonical(given, ignored);
    for (int waited = 0; HeldFile(log_of(file), HeldFile::Use::locking)
                             .is_claimed_for_another_than(HeldFile(file, HeldFile::Use::watching));
         waited += interval) {
        if (waited >= patience)
            throw StoreError("a drive still records to an earlier file of this name", {given.string()});
        std::this_thread::sleep_for(std::chrono::milliseconds(interval));
    }
}

void migrate(Database& study, std::span<const std::string_view> steps) {
    Transaction transaction(study);
    for (const std::string_view step : steps.subspan(version_of(study, steps.size())))
        study.execute(std::string(step));
    study.execute(missing_columns_sql(study));
    ROADLOOM_ASSERT(missing_columns_sql(study).empty());
    study.execute(fmt::format("PRAGMA application_id = {}; PRAGMA user_version = {}", application_id, steps.size()));
    transaction.commit();
}

/// SQLite does not wait for the lock that this takes.
void use_write_ahead_log(Database& study) {
    constexpr int most_tries = 1000; // 5 ms apart; with fewer, drives that start together may be refused
    for (int tries = 1;; ++tries) {
        try {
            return study.execute("PRAGMA journal_mode = WAL");
        } catch (const StoreError&) {
            if (!study.was_busy() || tries == most_tries)
                throw;
        }
        std::this_thread::sleep_for(std::chrono::milliseconds(5));
    }
}

Database opened(const std::filesystem::path& file, Database::Mode mode) {
    Database study(file, mode);
    study.execute("PRAGMA query_only = 1; BEGIN; SELECT count(*) FROM sqlite_master");
    return study;
}

/// Readers share an index in a file beside the database, which a full or a write-protected disk does not allow.
Database opened_or_copied(const std::filesystem::path& file) {
    try {
        return opened(file, Database::Mode::existing);
    } catch (const StoreError&) {
        std::error_code has_none;
        if (std::filesystem::file_size(log_of(file), has_none) == 0 || has_none)
            return opened(file, Database::Mode::immutable);
        const ScratchFolder folder;
        for (const char* ending : {"", "-wal"}) {
            std::ofstream copy(folder / (std::string("study.db") + ending), std::ios::binary);
            if (!(copy << std::ifstream(file.string() + ending, std::ios::binary).rdbuf()).flush())
                throw;
        }
        Database whole(file, Database::Mode::temporary);
        opened(folder / "study.db", Database::Mode::existing).copy_to(whole);
        return whole;
    }
}

} // namespace

std::filesystem::path log_of(const std::filesystem::path& file) {
    return file.string() + "-wal";
}

void protect_database(const std::filesystem::path& file) {
    if (is_database(file))
        throw InputError("is a database, and would be overwritten", {file.string()});
}

bool is_database(const std::filesystem::path& file) {
    constexpr std::string_view signature = "SQLite format 3";
    if (std::error_code ignored; !std::filesystem::is_regular_file(file, ignored))
        return false;
    // Closing a file drops all the process's locks on it, so one that is being recorded is not opened here.
    if (std::error_code ignored; std::filesystem::exists(log_of(std::filesystem::canonical(file, ignored)), ignored))
        return true;
    std::array<char, signature.size()> start{};
    std::ifstream(file, std::ios::binary).read(start.data(), start.size());
    return std::string_view(start.data(), start.size()) == signature;
}

Database open_study_to_write(const std::filesystem::path& file, std::span<const std::string_view> steps) {
    refuse_single_byte(file);
    await_own_log(file);
    Database study(file, Database::Mode::create);
    const std::size_t version = version_of(study, steps.size());
    use_write_ahead_log(study);
    // Reading makes the log's file.
    study.execute("PRAGMA synchronous = FULL; PRAGMA wal_autocheckpoint = 0; SELECT count(*) FROM sqlite_master");
    if (version < steps.size() || !missing_columns_sql(study).empty()) {
        const HeldFile log(log_of(study.full_name()), HeldFile::Use::locking);
        const FileLock lock(log, file);
        migrate(study, steps);
    }
    return study;
}

Database temporary_study(const std::filesystem::path& name) {
    Database study(name, Database::Mode::temporary);
    migrate(study, schema_steps());
    return study;
}

Database open_study_to_read(const std::filesystem::path& file, std::span<const std::string_view> steps) {
    if (std::error_code ignored; !std::filesystem::is_regular_file(file, ignored))
        throw StoreError(std::filesystem::exists(file, ignored) ? "is not a study database" : "there is no such file",
                         {file.string()});
    refuse_single_byte(file);
    await_own_log(file);
    Database study = opened_or_copied(file);
    const std::size_t version = version_of(study, steps.size());
    if (version == steps.size() || (version >= oldest_version_read && steps.size() == schema_steps().size()))
        return study;
    Database copy(file, Database::Mode::temporary);
    study.copy_to(copy);
    migrate(copy, steps);
    return copy;
}

bool has_table(Database& study, std::string_view table) {
    return study.value<int>("SELECT 1 FROM sqlite_master WHERE type = 'table' AND name = ?", table).has_value();
}

void fail_as_damaged(const Database& study, std::string_view what) {
    throw StoreError(fmt::format("the database is damaged: {}", what), {study.file().string()});
}

} // namespace roadloom
