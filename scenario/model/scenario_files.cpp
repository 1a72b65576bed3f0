#include "scenario/model/scenario_files.hpp"

#include "base/data_folder.hpp"
#include "base/text.hpp"
#include "base/text_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <vector>

namespace roadloom {
namespace {

constexpr std::string_view fenced_off =
    "lies outside the study's folder, where a scenario from the network may not read";

constexpr std::size_t most_model_megabytes = 256;
constexpr std::size_t most_model_parts = 1000;
constexpr std::size_t longest_part_name = 260;

/// What may be the names of a model's other files. Every format holds them as plain text, so one search serves all.
/// A name may have spaces, so it may start after any of them.
std::set<std::string> part_names(std::string_view bytes) {
    constexpr std::array<std::string_view, 10> endings{".mtl", ".bin", ".png", ".jpg", ".jpeg",
                                                       ".tga", ".bmp", ".dds", ".tif", ".tiff"};
    const auto ends_name = [](char letter) {
        return static_cast<unsigned char>(letter) < ' ' || letter == '"' || letter == '<' || letter == '>';
    };
    std::set<std::string> names;
    for (std::size_t dot = bytes.find('.'); dot != std::string_view::npos; dot = bytes.find('.', dot + 1)) {
        if (dot + 1 == bytes.size() || is_digit(bytes[dot + 1]))
            continue;
        const std::string rest = lower_case(bytes.substr(dot, 5));
        for (const std::string_view ending : endings) {
            if (!rest.starts_with(ending))
                continue;
            for (std::size_t begin = dot; begin > 0 && dot - begin < longest_part_name && !ends_name(bytes[begin - 1]);)
                if (--begin == 0 || bytes[begin - 1] == ' ' || ends_name(bytes[begin - 1]))
                    names.insert(replaced(bytes.substr(begin, dot + ending.size() - begin), "\\", "/"));
        }
    }
    return names;
}

} // namespace

bool have_same_bytes(const FileSet& a, const FileSet& b) {
    return std::ranges::equal(a, b, [](const auto& one, const auto& other) {
        return one.first == other.first && (one.second == other.second || *one.second == *other.second);
    });
}

bool have_same_bytes(const ScenarioSource& a, const ScenarioSource& b) {
    return *a.bytes == *b.bytes && have_same_bytes(a.files, b.files);
}

std::filesystem::path place_of(const std::filesystem::path& file) {
    return file.is_absolute() ? file : data_folder() / file;
}

bool ScenarioFiles::is_fenced_off(const std::filesystem::path& file) const {
    if (!access_.folder || !file.is_absolute())
        return false;
    std::error_code folder_fault;
    std::error_code file_fault;
    const std::filesystem::path folder = std::filesystem::canonical(*access_.folder, folder_fault);
    const std::filesystem::path real = std::filesystem::weakly_canonical(file, file_fault);
    return folder_fault || file_fault ||
           std::mismatch(folder.begin(), folder.end(), real.begin(), real.end()).first != folder.end();
}

bool is_about_fence(const Diagnostic& diagnostic) {
    return diagnostic.message.find(fenced_off) != std::string::npos;
}

std::optional<std::string> ScenarioFiles::why_missing(const std::filesystem::path& file) const {
    if (access_.known.contains(file))
        return std::nullopt;
    if (is_fenced_off(file))
        return fmt::format("'{}' {}", file.string(), fenced_off);
    if (std::error_code ignored;
        (access_.reads_disk || !file.is_absolute()) && std::filesystem::is_regular_file(place_of(file), ignored))
        return std::nullopt;
    return fmt::format("there is no file '{}'", file.string());
}

const std::string& ScenarioFiles::bytes(const std::filesystem::path& file, std::size_t most_megabytes) {
    if (const auto used = used_.find(file); used != used_.end())
        return *used->second;
    if (const auto known = access_.known.find(file); known != access_.known.end())
        return *used_.insert(*known).first->second;
    if (const auto why = why_missing(file))
        throw InputError(*why);
    auto read = std::make_shared<const std::string>(read_bytes(place_of(file), most_megabytes));
    return *used_.emplace(file, std::move(read)).first->second;
}

std::set<std::filesystem::path> ScenarioFiles::built_in(const std::filesystem::path& folder) const {
    std::set<std::filesystem::path> found;
    std::error_code ignored;
    for (const auto& file : std::filesystem::directory_iterator(place_of(folder), ignored))
        found.insert(folder / file.path().filename());
    for (const auto& [file, bytes] : access_.known)
        if (file.parent_path() == folder)
            found.insert(file);
    std::erase_if(found, [](const std::filesystem::path& file) { return file.extension() != ".yaml"; });
    return found;
}

std::set<std::filesystem::path> ScenarioFiles::listed(const std::filesystem::path& folder,
                                                      std::string_view extension) const {
    std::set<std::filesystem::path> found;
    if (std::error_code ignored; access_.reads_disk && !is_fenced_off(folder))
        for (const auto& file : std::filesystem::directory_iterator(folder, ignored))
            found.insert(file.path());
    for (const auto& [file, bytes] : access_.known)
        if (file.parent_path() == folder)
            found.insert(file);
    std::erase_if(found, [&](const std::filesystem::path& file) { // a hidden one is an editor's, or a Mac's
        return lower_case(file.extension().string()) != extension || file.filename().string().starts_with('.') ||
               why_missing(file);
    });
    return found;
}

std::shared_ptr<const Model> ScenarioFiles::model(const std::filesystem::path& file) {
    if (const auto known = models_.find(file); known != models_.end())
        return known->second;
    Model model{file};
    for (std::vector open{file}; !open.empty() && model.parts.size() < most_model_parts;) {
        const std::filesystem::path part = open.back();
        open.pop_back();
        if (model.parts.contains(part) || why_missing(part))
            continue;
        const std::string& content = bytes(part, most_model_megabytes);
        model.parts.emplace(part, used_.at(part));
        if (part == file || lower_case(part.extension().string()) == ".mtl")
            for (const std::string& name : part_names(content))
                for (const std::string& spelling : std::set{name, replaced(name, "%20", " ")})
                    open.push_back((file.parent_path() / spelling).lexically_normal());
    }
    return models_[file] = std::make_shared<const Model>(std::move(model));
}

} // namespace roadloom
