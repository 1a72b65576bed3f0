// One connection to an SQLite file. It belongs to one thread at a time.
#pragma once

#include "base/diagnostic.hpp"
#include "base/fields.hpp"

#include <cstdint>
#include <filesystem>
#include <map>
#include <memory>

struct sqlite3;
struct sqlite3_stmt;

namespace roadloom {

/// A database cannot be read or written. It names the file and the cause.
class StoreError : public InputError {
public:
    using InputError::InputError;
};

/// Bytes that are no text.
struct Blob {
    std::string_view bytes;
};

class Database;

/// A statement under way. Values are only ever bound, so no text becomes SQL.
class Rows {
public:
    Rows(const Rows&) = delete;
    Rows& operator=(const Rows&) = delete;
    ~Rows();

    /// Reads the next row's first columns. False where there is none.
    template <typename... Columns>
    bool next(Columns&... columns) {
        if (!step())
            return false;
        [[maybe_unused]] int index = 0;
        (read(index++, columns), ...);
        return true;
    }

    /// Reads the next row into the fields that its columns name, and leaves the others. Each call takes the same table.
    bool next_record(const Fields& fields);

private:
    friend Database;

    template <typename... Values>
    Rows(const Database& database, sqlite3_stmt* statement, const Values&... values)
        : database_(database), statement_(statement) {
        [[maybe_unused]] int index = 0;
        (bind(++index, values), ...);
    }

    bool step();
    bool is_null(int index) const;
    std::int64_t integer(int index) const;

    void bind_integer(int index, std::int64_t value);
    void bind(int index, std::nullopt_t);
    void bind(int index, double value);
    void bind(int index, std::string_view text);
    void bind(int index, Blob blob);
    void bind(int first, const Fields& fields); // as the last value
    void bind(int index, std::integral auto value) { bind_integer(index, static_cast<std::int64_t>(value)); }
    template <typename T>
    void bind(int index, const std::optional<T>& value) {
        value ? bind(index, *value) : bind(index, std::nullopt);
    }

    void read(int index, double& value) const;
    void read(int index, std::string& bytes) const;
    template <std::integral T>
    void read(int index, T& value) const {
        value = static_cast<T>(integer(index));
    }
    template <typename T>
    void read(int index, std::optional<T>& value) const {
        is_null(index) ? value.reset() : read(index, value.emplace());
    }

    const Database& database_;
    sqlite3_stmt* statement_;
    std::vector<const Field*> fields_; // by column
};

class Database {
public:
    enum class Mode {
        create,
        existing,
        immutable, ///< takes no lock and makes no file beside it, but sees no write-ahead log
        temporary, ///< a new one that is gone when it closes; the path only names it in messages
    };

    Database(std::filesystem::path file, Mode mode);

    const std::filesystem::path& file() const { return file_; }
    /// Absolute, and without links.
    std::filesystem::path full_name() const;

    /// Any number of statements, without values.
    void execute(const std::string& sql);

    /// A statement cannot be under way twice at once.
    template <typename... Values>
    Rows query(std::string_view sql, const Values&... values) {
        return Rows(*this, prepared(sql), values...);
    }

    template <typename... Values>
    void run(std::string_view sql, const Values&... values) {
        query(sql, values...).next();
    }

    /// Returns the new row's id.
    template <typename... Values>
    std::int64_t insert(std::string_view sql, const Values&... values) {
        run(sql, values...);
        return last_row();
    }

    /// The first column of the first row. Nothing where there is no row, or it is null.
    template <typename T, typename... Values>
    std::optional<T> value(std::string_view sql, const Values&... values) {
        std::optional<T> result;
        query(sql, values...).next(result);
        return result;
    }

    /// Replaces all that the other holds.
    void copy_to(Database& other);
    /// Moves all of the write-ahead log into the file, and empties it. False where readers or the disk prevent that.
    bool checkpoint();
    /// Closing will then neither merge the log nor delete the file that has its name.
    void leave_log_alone();
    /// Ends the transaction, if there is one, with no change.
    void roll_back() noexcept;
    /// Whether the last call failed because another connection holds the file.
    bool was_busy() const;

    /// Throws the StoreError for the last call.
    [[noreturn]] void fail() const;

private:
    struct Closer {
        void operator()(sqlite3* connection) const;
        void operator()(sqlite3_stmt* statement) const;
    };

    sqlite3_stmt* prepared(std::string_view sql);
    std::int64_t last_row() const;

    std::filesystem::path file_;
    std::unique_ptr<sqlite3, Closer> connection_;
    std::map<std::string, std::unique_ptr<sqlite3_stmt, Closer>, std::less<>> statements_;
};

/// The statement that inserts these fields as a row. It takes them as its only value.
std::string insert_statement(std::string_view table, const Fields& fields);

/// It takes the right to write at once, so that two writers wait for each other and never deadlock.
class Transaction {
public:
    explicit Transaction(Database& database) : database_(database) { database_.run("BEGIN IMMEDIATE"); }
    Transaction(const Transaction&) = delete;
    Transaction& operator=(const Transaction&) = delete;
    ~Transaction() { database_.roll_back(); }

    void commit() { database_.run("COMMIT"); }

private:
    Database& database_;
};

} // namespace roadloom
