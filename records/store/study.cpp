#include "records/store/study.hpp"

#include "network/basics/scratch_folder.hpp"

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

void migrate(Database& study, std::span<const std::string_view> steps) {
    Transaction transaction(study);
    for (const std::string_view step : steps.subspan(version_of(study, steps.size())))
        study.execute(std::string(step));
    study.execute(fmt::format("PRAGMA application_id = {}; PRAGMA user_version = {}", application_id, steps.size()));
    transaction.commit();
}

/// SQLite does not wait for the lock that this takes.
void use_write_ahead_log(Database& study) {
    constexpr int most_tries = 1000;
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
Database opened_somehow(const std::filesystem::path& file) {
    try {
        return opened(file, Database::Mode::existing);
    } catch (const StoreError&) {
        std::error_code has_none;
        if (std::filesystem::file_size(file.string() + "-wal", has_none) == 0 || has_none)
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

void protect_database(const std::filesystem::path& file) {
    if (is_database(file))
        throw InputError("is a database, and would be overwritten", {file.string()});
}

bool is_database(const std::filesystem::path& file) {
    constexpr std::string_view signature = "SQLite format 3";
    if (std::error_code ignored; !std::filesystem::is_regular_file(file, ignored))
        return false;
    // Closing a file drops all the process's locks on it, so one that is being recorded is not opened here.
    if (std::error_code ignored; std::filesystem::exists(file.string() + "-wal", ignored))
        return true;
    std::array<char, signature.size()> start{};
    std::ifstream(file, std::ios::binary).read(start.data(), start.size());
    return std::string_view(start.data(), start.size()) == signature;
}

Database open_study_to_write(const std::filesystem::path& file, std::span<const std::string_view> steps) {
    refuse_single_byte(file);
    Database study(file, Database::Mode::create);
    const std::size_t version = version_of(study, steps.size());
    use_write_ahead_log(study);
    study.execute("PRAGMA synchronous = FULL");
    if (version < steps.size())
        migrate(study, steps);
    return study;
}

Database open_study_to_read(const std::filesystem::path& file, std::span<const std::string_view> steps) {
    if (std::error_code ignored; !std::filesystem::is_regular_file(file, ignored))
        throw StoreError(std::filesystem::exists(file, ignored) ? "is not a study database" : "there is no such file",
                         {file.string()});
    refuse_single_byte(file);
    Database study = opened_somehow(file);
    if (version_of(study, steps.size()) == steps.size())
        return study;
    Database copy(file, Database::Mode::temporary);
    study.copy_to(copy);
    migrate(copy, steps);
    return copy;
}

void fail_as_damaged(const Database& study, std::string_view what) {
    throw StoreError(fmt::format("the database is damaged: {}", what), {study.file().string()});
}

} // namespace roadloom
