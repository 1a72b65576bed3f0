#include "records/exports/scenario_copy.hpp"

#include "base/text.hpp"
#include "base/text_file.hpp"
#include "network/opendrive/read.hpp"
#include "scenario/editing/comparison.hpp"
#include "scenario/editing/rewrite.hpp"

#include <functional>

namespace roadloom {
namespace {

using Path = std::filesystem::path;

bool lies_in(const Path& file, const Path& folder) {
    return std::mismatch(folder.begin(), folder.end(), file.begin(), file.end()).first == folder.end();
}

bool would_overwrite(const FileSet::value_type& file) {
    std::error_code ignored;
    return std::filesystem::exists(file.first, ignored) && read_bytes(file.first, most_map_megabytes) != *file.second;
}

YamlTree with_texts(const YamlTree& tree, const std::function<std::string(const std::string&)>& change) {
    YamlNode node = *tree;
    if (node.kind == YamlNode::Kind::text)
        node.text = change(node.text);
    for (YamlChild& child : node.children)
        child.value = with_texts(child.value, change);
    return std::make_shared<const YamlNode>(std::move(node));
}

} // namespace

FileSet scenario_copy(const ScenarioSource& source, const Path& file) {
    const Path old_folder = source.file.parent_path();
    const Path new_folder = std::filesystem::absolute(file).lexically_normal().parent_path();
    FileSet own;
    Path root = old_folder; // of them all
    for (const auto& [path, bytes] : source.files) {
        if (!path.is_absolute())
            continue;
        own[path.lexically_normal()] = bytes;
        while (!lies_in(path.lexically_normal(), root) && root.has_relative_path())
            root = root.parent_path();
    }
    const auto moved_to = [&](const Path& folder) {
        FileSet files;
        for (const auto& [path, bytes] : own)
            files[folder / path.lexically_relative(root)] = bytes;
        return files;
    };

    const bool may_stay = root == old_folder && std::ranges::none_of(moved_to(new_folder), would_overwrite);
    const Path place = may_stay ? Path() : Path(file.stem().string() + "_files");
    FileSet files = moved_to(new_folder / place);
    if (const auto blocked = std::ranges::find_if(files, would_overwrite); blocked != files.end())
        throw InputError("is another file than the scenario's, and would be overwritten", {blocked->first.string()});

    std::vector<Diagnostic> none;
    const YamlTree tree = parse_yaml_tree(*source.bytes, "", none);
    const YamlTree changed = with_texts(tree, [&](const std::string& text) {
        if (text.empty())
            return text;
        const Path given = replaced(text, "\\", "/");
        const Path path = (old_folder / given).lexically_normal();
        const bool still_leads_there = may_stay && given.is_relative() && *given.lexically_normal().begin() != "..";
        return own.contains(path) && !still_leads_there ? (place / path.lexically_relative(root)).string() : text;
    });
    files[new_folder / file.filename()] = same_tree(*tree, *changed)
                                              ? source.bytes
                                              : std::make_shared<const std::string>(rewritten(*source.bytes, *changed));
    return files;
}

} // namespace roadloom
