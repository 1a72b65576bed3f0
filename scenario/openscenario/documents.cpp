#include "scenario/openscenario/documents.hpp"

#include "base/text.hpp"
#include "network/opendrive/read.hpp"

#include <fmt/format.h>

namespace roadloom::openscenario {

opendrive::XmlFile& Documents::add(std::string_view bytes, const std::filesystem::path& name) {
    constexpr std::size_t bytes_per_further_element = 10;
    auto file = std::make_unique<opendrive::XmlFile>(bytes, name.string(), "OpenSCENARIO");
    if (const opendrive::Element root = file->root(); root.name() != "OpenSCENARIO")
        root.fail(
            fmt::format("this is not an OpenSCENARIO file: its root is <{:.40}>, not <OpenSCENARIO>", root.name()));
    budget_ += bytes.size() / bytes_per_further_element;
    return *(parsed_[name] = std::move(file));
}

opendrive::XmlFile& Documents::open(const std::filesystem::path& file) {
    const auto known = parsed_.find(file);
    return known != parsed_.end() ? *known->second : add(files_.bytes(file, most_map_megabytes), file);
}

const Documents::Catalogs& Documents::catalogs_in(const std::filesystem::path& folder) {
    if (const auto known = catalogs_.find(folder); known != catalogs_.end())
        return known->second;
    Catalogs found;
    for (const std::filesystem::path& path : files_.listed(folder, ".xosc")) {
        opendrive::XmlFile& file = open(path);
        for (const pugi::xml_node catalog : file.root().node().children("Catalog"))
            found.emplace_back(&file, catalog);
    }
    return catalogs_[folder] = std::move(found);
}

std::vector<Diagnostic> Documents::warnings() const {
    std::vector<Diagnostic> all;
    for (const auto& [path, file] : parsed_)
        std::ranges::copy(file->warnings(), std::back_inserter(all));
    return all;
}

std::filesystem::path path_in(const Tag& tag, const char* attribute) {
    std::error_code ignored;
    const std::filesystem::path folder = std::filesystem::absolute(tag.source().file, ignored).parent_path();
    const std::filesystem::path path = (folder / replaced(tag.text(attribute), "\\", "/")).lexically_normal();
    return path.has_filename() ? path : path.parent_path();
}

} // namespace roadloom::openscenario
