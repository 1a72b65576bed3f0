// Messages about a user's input.
#pragma once

#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace roadloom {

/// A place in a file. Lines and columns count from 1; 0 means that there is none.
struct Source {
    std::string file;
    int line = 0;
    int column = 0;
};

enum class Severity { warning, error };

struct Diagnostic {
    Severity severity = Severity::error;
    Source source;
    std::string message;
};

/// "file:line:column: error: message", without the parts that are missing.
std::string to_string(const Diagnostic& diagnostic);

void add_error(std::vector<Diagnostic>& diagnostics, const Source& source, std::string message);
void add_warning(std::vector<Diagnostic>& diagnostics, const Source& source, std::string message);

bool has_error(std::span<const Diagnostic> diagnostics);
std::size_t error_count(std::span<const Diagnostic> diagnostics);

/// Sorts by file, line and column, and drops repeats. Files keep the order in which they first appear.
void sort_by_position(std::vector<Diagnostic>& diagnostics);

/// The input is at fault. what() lists every diagnostic, one a line.
class InputError : public std::runtime_error {
public:
    explicit InputError(std::vector<Diagnostic> diagnostics);
    explicit InputError(std::string message, Source source = {});

    const std::vector<Diagnostic>& diagnostics() const { return diagnostics_; }

private:
    std::vector<Diagnostic> diagnostics_;
};

/// The index of the valid word that `word` most likely misspells, if any is near.
std::optional<std::size_t> nearest_word(std::string_view word, std::span<const std::string> valid);

/// An ending for a message about an unknown word: "; did you mean 'x'?" where a valid word is near,
/// else a list of the valid words where they are few, else nothing.
std::string spelling_hint(std::string_view word, std::span<const std::string> valid);

} // namespace roadloom
