#pragma once

#include "scenario/load.hpp"

#include <mutex>

namespace roadloom {

struct Checked {
    std::shared_ptr<const Network> network; ///< null where there are errors
    std::vector<Diagnostic> diagnostics;
};

/// The scenario that the console edits: a file, or a study's latest revision. Any thread may call it.
class DesignFile {
public:
    struct Content {
        std::string text;    ///< UTF-8 with LF
        std::string version; ///< another one means that it has changed
    };

    struct Saved {
        std::string version;
        Checked checked;
        std::optional<std::int64_t> revision; ///< in the study; a text with errors makes none
        std::string trouble;                  ///< why the study could not take it
    };

    /// `loaded` is what the file holds, or null where that has errors.
    DesignFile(std::filesystem::path file, std::filesystem::path study, const Network* loaded);

    const std::filesystem::path& path() const { return file_; }
    const std::filesystem::path& study() const { return study_; }
    /// Whether a diagnostic's file is the text itself.
    bool is_named(const std::string& file) const { return file.empty() || file == text_path_; }
    /// An OpenDRIVE file is not.
    bool is_editable() const { return is_editable_; }

    /// A file that has gone counts as empty. Throws InputError.
    Content read() const;

    /// Reads a text from the network as if it stood in the file. It may use files in the file's folder, and those
    /// that the scenario used when it was opened.
    Checked check(std::string_view text) const;

    /// Nothing where the file is no longer at that version. It keeps the file's line ends. Throws InputError.
    std::optional<Saved> save(const std::string& text, const std::string& version);

private:
    std::string bytes() const;

    std::filesystem::path file_;
    std::filesystem::path study_;
    std::filesystem::path text_path_; // to which its paths are relative
    bool is_study_;
    bool is_editable_ = true;
    FileAccess access_;
    std::mutex saving_;
};

} // namespace roadloom
