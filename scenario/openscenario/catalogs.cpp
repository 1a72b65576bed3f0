// From a <CatalogReference> to its entry.
#include "base/text.hpp"
#include "scenario/openscenario/reading.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace roadloom::openscenario {
namespace {

/// Those of that name. Some tools go by the file's name instead.
Documents::Catalogs catalogs_named(const Tag& reference, StoryReading& reading) {
    const std::string name = reference.text("catalogName");
    Documents::Catalogs by_name;
    Documents::Catalogs by_file;
    std::vector<std::string> names;
    for (const std::filesystem::path& folder : reading.catalog_folders)
        for (const auto& [file, catalog] : reading.documents.catalogs_in(folder)) {
            if (names.emplace_back(trimmed(catalog.attribute("name").value())) == name)
                by_name.emplace_back(file, catalog);
            else if (std::filesystem::path(file->source_of(catalog).file).stem() == name)
                by_file.emplace_back(file, catalog);
        }
    if (!by_name.empty() || !by_file.empty())
        return by_name.empty() ? by_file : by_name;
    for (const std::filesystem::path& folder : reading.catalog_folders)
        if (reading.documents.catalogs_in(folder).empty())
            reference.fail(fmt::format("there is no catalog {}; {}", in_quotes(name),
                                       reading.documents.files().why_missing(folder / "*.xosc").value_or("")));
    reference.fail(fmt::format("there is no catalog {} in the folders of <CatalogLocations>{}", in_quotes(name),
                               spelling_hint(name, names)));
}

ParameterValues assignments_to(pugi::xml_node entry, const Tag& reference) {
    std::vector<std::string> declared;
    for (const pugi::xml_node each : entry.child("ParameterDeclarations").children("ParameterDeclaration"))
        declared.push_back(plain_name(trimmed(each.attribute("name").value())));
    ParameterValues values;
    for (const Tag& assignment : reference.child("ParameterAssignments").children("ParameterAssignment")) {
        const std::string name = plain_name(assignment.raw("parameterRef"));
        values[name] = assignment.text("value");
        if (std::ranges::count(declared, name) == 0)
            assignment.omit(fmt::format("the value for {}, which its entry does not declare", in_quotes(name)));
    }
    return values;
}

Tag catalog_entry(const Tag& reference, StoryReading& reading) {
    const std::string name = reference.text("entryName");
    std::vector<std::string> names;
    for (const auto& [file, catalog] : catalogs_named(reference, reading))
        for (const pugi::xml_node entry : catalog.children())
            if (names.emplace_back(trimmed(entry.attribute("name").value())) == name)
                return reference.entry(*file, entry, assignments_to(entry, reference));
    reference.fail(fmt::format("the catalog {} has no entry {}{}", in_quotes(reference.text("catalogName")),
                               in_quotes(name), spelling_hint(name, names)));
}

} // namespace

void read_catalog_locations(const Tag& root, StoryReading& reading) {
    for (const Tag& location : root.child("CatalogLocations").children())
        for (const Tag& directory : location.children("Directory"))
            if (const auto folder = path_in(directory, "path");
                !directory.text("path").empty() && std::ranges::count(reading.catalog_folders, folder) == 0)
                reading.catalog_folders.push_back(folder);
}

Tag called_up(const Tag& element, Tag::Choices kinds, StoryReading& reading) {
    if (element.name() != "CatalogReference")
        return element;
    Tag entry = catalog_entry(element, reading);
    if (std::ranges::find(kinds, entry.name()) == kinds.end())
        element.fail(fmt::format("the entry {} is a <{:.60}>, and must be a <{}> here",
                                 in_quotes(element.text("entryName")), entry.name(), fmt::join(kinds, "> or <")));
    reading.entries.push_back(entry);
    return entry;
}

Tag inline_or_called_up(const Tag& holder, const char* kind, StoryReading& reading) {
    const Tag reference = holder.child("CatalogReference");
    return reference ? called_up(reference, {kind}, reading) : holder[kind];
}

} // namespace roadloom::openscenario
