// The files that a scenario is made of, so that it can be stored, sent, and read again without them.
#pragma once

#include "base/diagnostic.hpp"
#include "base/file_set.hpp"

#include <filesystem>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>

namespace roadloom {

struct ScenarioSource {
    std::filesystem::path file; ///< absolute; paths in the text are relative to it
    std::shared_ptr<const std::string> bytes;
    FileSet files; ///< all that it refers to
};

bool have_same_bytes(const FileSet& a, const FileSet& b);
bool have_same_bytes(const ScenarioSource& a, const ScenarioSource& b);

/// Where a scenario's files may come from.
struct FileAccess {
    FileSet known; ///< these are taken in place of what is on the disk
    bool reads_disk = true;
    std::optional<std::filesystem::path> folder; ///< nothing outside it is read, also not by way of a link
};

/// Reads a scenario's files, and keeps them.
class ScenarioFiles {
public:
    explicit ScenarioFiles(FileAccess access = {}) : access_(std::move(access)) {}

    /// Why the file cannot be had, in words for a message. Nothing where it is there.
    std::optional<std::string> why_missing(const std::filesystem::path& file) const;
    /// Throws an InputError that says why it cannot be read.
    const std::string& bytes(const std::filesystem::path& file, std::size_t most_megabytes = 16);
    std::shared_ptr<const Model> model(const std::filesystem::path& file);
    /// The YAML files of a folder within the data folder, with those that were there when the scenario was stored.
    std::set<std::filesystem::path> built_in(const std::filesystem::path& folder) const;
    /// Those with that ending, in any letter case, that can be had in a folder.
    std::set<std::filesystem::path> listed(const std::filesystem::path& folder, std::string_view extension) const;

    const FileSet& used() const { return used_; }

private:
    bool is_fenced_off(const std::filesystem::path& file) const;

    FileAccess access_;
    FileSet used_;
    std::map<std::filesystem::path, std::shared_ptr<const Model>> models_;
};

/// Whether it says that a file lies outside FileAccess::folder.
bool is_about_fence(const Diagnostic& diagnostic);

/// Where a file of a FileSet lies, or lay.
std::filesystem::path place_of(const std::filesystem::path& file);

} // namespace roadloom
