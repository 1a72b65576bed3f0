#include "service/console/design_file.hpp"

#include "base/key.hpp"
#include "base/text.hpp"
#include "base/text_file.hpp"
#include "records/formats/json.hpp"
#include "records/formats/whole_file.hpp"
#include "records/store/revisions.hpp"
#include "records/store/study.hpp"
#include "records/store/study_file.hpp"
#include "scenario/parse/maps.hpp"
#include "scenario/parse/openscenario.hpp"

namespace roadloom {
namespace {

std::string version_of(std::string_view bytes) {
    return hash_text(Key().with(bytes).bits());
}

/// A saved text must not name files outside its folder, as --watch and the next start read it unrestricted.
void refuse_outside_files(const Checked& checked) {
    for (const Diagnostic& diagnostic : checked.diagnostics)
        if (is_about_fence(diagnostic))
            throw InputError(diagnostic.message, diagnostic.source);
}

} // namespace

DesignFile::DesignFile(std::filesystem::path file, std::filesystem::path study, const Network* loaded)
    : file_(std::move(file)), study_(std::move(study)), text_path_(file_),
      is_study_(is_database(file_)), access_{.folder = std::filesystem::absolute(file_).parent_path()} {
    is_editable_ = loaded != nullptr ? !loaded->is_bare_map : !is_opendrive({}, file_) && !is_openscenario({}, file_);
    if (loaded == nullptr)
        return;
    if (is_study_)
        text_path_ = loaded->source.file;
    const ScenarioFiles fenced(access_);
    for (const auto& used : loaded->source.files)
        if (is_study_ || fenced.why_missing(used.first))
            access_.known.insert(used);
}

std::string DesignFile::bytes() const {
    if (is_study_) {
        Database study = open_study_to_read(file_);
        return *revision_source(study, latest_revision(study)).bytes;
    }
    std::error_code ignored;
    return std::filesystem::exists(file_, ignored) ? read_bytes(file_) : "";
}

DesignFile::Content DesignFile::read() const {
    const std::string content = is_editable_ ? bytes() : "";
    return {decode_text(content, file_.string()), version_of(content)};
}

Checked DesignFile::check(std::string_view text) const {
    try {
        LoadedNetwork loaded = parse_network(text, text_path_, access_);
        return {loaded.network, std::move(loaded.warnings)};
    } catch (const InputError& error) {
        return {nullptr, error.diagnostics()};
    }
}

std::optional<DesignFile::Saved> DesignFile::save(const std::string& text, const std::string& version) {
    constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";
    if (!is_editable_)
        throw InputError("an OpenDRIVE file cannot be edited here");
    const std::lock_guard lock(saving_);
    const std::string before = bytes();
    const std::string after =
        std::string(before.starts_with(byte_order_mark) ? byte_order_mark : "") +
        (before.find("\r\n") != std::string::npos ? replaced(replaced(text, "\r\n", "\n"), "\n", "\r\n") : text);
    Saved saved{version_of(after), check(after)};
    refuse_outside_files(saved.checked);
    if (is_study_ && !saved.checked.network)
        throw InputError("a study takes only a scenario without errors");
    if (version_of(bytes()) != version) // once more, as checking takes a while
        return std::nullopt;
    if (!is_study_)
        write_whole_file(file_, after);
    if (!saved.checked.network)
        return saved;
    try {
        StudyFile file(is_study_ ? file_ : study_);
        const auto store = [&](Database& study) {
            Transaction transaction(study);
            const RevisionId revision = store_revision(study, *saved.checked.network);
            transaction.commit();
            saved.revision = revision;
        };
        while (!file.write(store))
            file.follow(nullptr);
    } catch (const StoreError& error) {
        if (is_study_)
            throw;
        saved.trouble = error.what();
    }
    return saved;
}

} // namespace roadloom
