#include "records/store/database.hpp"

#include "base/assert.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <sqlite3.h>

#include <cerrno>
#include <cstring>
#include <thread>

namespace roadloom {
namespace {

constexpr int lock_patience = 10'000;      // ms; with less, two drives that share a study may fail on a slow disk
constexpr int checkpoint_patience = 2'000; // ms; other writers wait meanwhile

/// SQLite's own handler backs off to 100 ms, and so may never get a turn beside a busy writer.
template <int Patience>
int wait_for_lock(void* /*context*/, int tries) {
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
    return tries < Patience ? 1 : 0;
}

std::string uri_of(const std::filesystem::path& file, Database::Mode mode) {
    if (mode == Database::Mode::temporary)
        return "";
    std::string uri = "file://";
    for (const char letter : std::filesystem::absolute(file).string())
        uri +=
            letter == '%' || letter == '?' || letter == '#' ? fmt::format("%{:02x}", letter) : std::string(1, letter);
    return mode == Database::Mode::immutable ? uri + "?immutable=1" : uri;
}

/// `system_error` is errno just after the call, as SQLite keeps none for some of its files.
std::string cause_of(sqlite3* connection, int system_error) {
    if (const int kept = sqlite3_system_errno(connection); kept != 0)
        system_error = kept;
    switch (sqlite3_errcode(connection)) {
    case SQLITE_FULL:
        return "the disk is full";
    case SQLITE_NOTADB:
        return "is not a study database";
    case SQLITE_CORRUPT:
        return "the database is damaged";
    case SQLITE_BUSY:
        return "another program keeps the database locked";
    case SQLITE_READONLY:
        return "cannot be written: the file or its folder is write-protected";
    case SQLITE_IOERR:
    case SQLITE_CANTOPEN:
        if (system_error == ENOSPC)
            return "the disk is full";
        if (system_error == EDQUOT || system_error == EFBIG)
            return fmt::format("the disk is full, or a limit is reached: {}", std::strerror(system_error));
        return fmt::format("{}: {}", sqlite3_errmsg(connection), std::strerror(system_error));
    default:
        return sqlite3_errmsg(connection);
    }
}

} // namespace

Rows::~Rows() {
    sqlite3_reset(statement_);
}

bool Rows::step() {
    const int status = sqlite3_step(statement_);
    if (status != SQLITE_ROW && status != SQLITE_DONE)
        database_.fail();
    return status == SQLITE_ROW;
}

bool Rows::next_record(const Fields& fields) {
    if (!step())
        return false;
    for (auto column = static_cast<int>(fields_.size()); column < sqlite3_column_count(statement_); ++column)
        fields_.push_back(fields.find(sqlite3_column_name(statement_, column)));
    for (int column = 0; column < std::ssize(fields_); ++column) {
        const Field* field = fields_[static_cast<std::size_t>(column)];
        if (field == nullptr)
            continue;
        FieldValue value;
        if (is_null(column))
            value = std::monostate();
        else if (field->type == FieldType::text)
            read(column, value.emplace<std::string>());
        else if (field->type == FieldType::real)
            read(column, value.emplace<double>());
        else
            value = integer(column);
        field->set(value);
    }
    return true;
}

bool Rows::is_null(int index) const {
    return sqlite3_column_type(statement_, index) == SQLITE_NULL;
}

std::int64_t Rows::integer(int index) const {
    return sqlite3_column_int64(statement_, index);
}

void Rows::bind_integer(int index, std::int64_t value) {
    sqlite3_bind_int64(statement_, index, value);
}

void Rows::bind(int index, std::nullopt_t) {
    sqlite3_bind_null(statement_, index);
}

void Rows::bind(int index, double value) {
    sqlite3_bind_double(statement_, index, value);
}

// An empty view may hold a null pointer, which would bind NULL, so "" is bound in its place.
void Rows::bind(int index, std::string_view text) {
    if (sqlite3_bind_text64(statement_, index, text.empty() ? "" : text.data(), text.size(), SQLITE_TRANSIENT,
                            SQLITE_UTF8) != SQLITE_OK)
        database_.fail();
}

void Rows::bind(int index, Blob blob) {
    if (sqlite3_bind_blob64(statement_, index, blob.bytes.empty() ? "" : blob.bytes.data(), blob.bytes.size(),
                            SQLITE_TRANSIENT) != SQLITE_OK)
        database_.fail();
}

void Rows::bind(int first, const Fields& fields) {
    ROADLOOM_ASSERT(first + std::ssize(fields) - 1 == sqlite3_bind_parameter_count(statement_));
    for (int index = first; const Field& field : fields) {
        const FieldValue value = field.get();
        if (const auto* real = std::get_if<double>(&value))
            bind(index++, *real);
        else if (const auto* whole = std::get_if<std::int64_t>(&value))
            bind(index++, *whole);
        else if (const auto* text = std::get_if<std::string>(&value))
            bind(index++, std::string_view(*text));
        else
            bind(index++, std::nullopt);
    }
}

void Rows::read(int index, double& value) const {
    value = sqlite3_column_double(statement_, index);
}

void Rows::read(int index, std::string& bytes) const {
    const auto* first = static_cast<const char*>(sqlite3_column_blob(statement_, index));
    bytes.assign(first, first + sqlite3_column_bytes(statement_, index));
}

Database::Database(std::filesystem::path file, Mode mode) : file_(std::move(file)) {
    const int access = mode == Mode::immutable  ? SQLITE_OPEN_READONLY
                       : mode == Mode::existing ? SQLITE_OPEN_READWRITE
                                                : SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE;
    sqlite3* connection = nullptr;
    const int status = sqlite3_open_v2(uri_of(file_, mode).c_str(), &connection,
                                       access | SQLITE_OPEN_URI | SQLITE_OPEN_NOMUTEX, nullptr);
    connection_.reset(connection);
    if (status != SQLITE_OK)
        fail();
    sqlite3_busy_handler(connection, wait_for_lock<lock_patience>, nullptr);
}

std::filesystem::path Database::full_name() const {
    return sqlite3_db_filename(connection_.get(), "main");
}

void Database::execute(const std::string& sql) {
    if (sqlite3_exec(connection_.get(), sql.c_str(), nullptr, nullptr, nullptr) != SQLITE_OK)
        fail();
}

void Database::copy_to(Database& other) {
    sqlite3_backup* backup = sqlite3_backup_init(other.connection_.get(), "main", connection_.get(), "main");
    if (backup == nullptr)
        other.fail();
    const int status = sqlite3_backup_step(backup, -1);
    if (sqlite3_backup_finish(backup) != SQLITE_OK || status != SQLITE_DONE)
        other.fail();
}

bool Database::checkpoint() {
    sqlite3* connection = connection_.get();
    sqlite3_busy_handler(connection, wait_for_lock<checkpoint_patience>, nullptr);
    int logged = -1; // pages
    int merged = -1;
    const int status = sqlite3_wal_checkpoint_v2(connection, "main", SQLITE_CHECKPOINT_TRUNCATE, &logged, &merged);
    sqlite3_busy_handler(connection, wait_for_lock<lock_patience>, nullptr);
    // A reader of the newest state only keeps the log from being emptied.
    return status == SQLITE_OK || (status == SQLITE_BUSY && logged >= 0 && merged == logged);
}

void Database::leave_log_alone() {
    sqlite3_db_config(connection_.get(), SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, nullptr);
}

void Database::roll_back() noexcept {
    if (sqlite3_get_autocommit(connection_.get()) == 0)
        sqlite3_exec(connection_.get(), "ROLLBACK", nullptr, nullptr, nullptr);
}

bool Database::was_busy() const {
    return sqlite3_errcode(connection_.get()) == SQLITE_BUSY;
}

void Database::fail() const {
    const int system_error = errno;
    throw StoreError(cause_of(connection_.get(), system_error), {file_.string()});
}

void Database::Closer::operator()(sqlite3* connection) const {
    sqlite3_close_v2(connection);
}

void Database::Closer::operator()(sqlite3_stmt* statement) const {
    sqlite3_finalize(statement);
}

sqlite3_stmt* Database::prepared(std::string_view sql) {
    if (const auto known = statements_.find(sql); known != statements_.end())
        return known->second.get();
    sqlite3_stmt* statement = nullptr;
    if (sqlite3_prepare_v3(connection_.get(), sql.data(), static_cast<int>(sql.size()), SQLITE_PREPARE_PERSISTENT,
                           &statement, nullptr) != SQLITE_OK)
        fail();
    statements_.emplace(sql, statement);
    return statement;
}

std::int64_t Database::last_row() const {
    return sqlite3_last_insert_rowid(connection_.get());
}

std::string insert_statement(std::string_view table, const Fields& fields) {
    return fmt::format(R"(INSERT INTO {} ("{}") VALUES ({}))", table, fmt::join(fields.names(), R"(", ")"),
                       fmt::join(std::string(fields.size(), '?'), ","));
}

} // namespace roadloom
