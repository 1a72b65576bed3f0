// The XML files of one scenario: itself, its distribution and its catalogs. Each is parsed once.
#pragma once

#include "scenario/model/scenario_files.hpp"
#include "scenario/openscenario/tag.hpp"

namespace roadloom::openscenario {

class Documents {
public:
    explicit Documents(ScenarioFiles& files) : files_(files) {}

    /// `name` is what messages call it. The bytes must outlive the object.
    opendrive::XmlFile& add(std::string_view bytes, const std::filesystem::path& name);
    opendrive::XmlFile& open(const std::filesystem::path& file);
    /// The <Catalog>s in the files of a folder, each with its file.
    using Catalogs = std::vector<std::pair<opendrive::XmlFile*, pugi::xml_node>>;
    const Catalogs& catalogs_in(const std::filesystem::path& folder);

    ScenarioFiles& files() { return files_; }
    /// The elements that may still be read.
    std::size_t& budget() { return budget_; }
    /// About the files' encodings.
    std::vector<Diagnostic> warnings() const;

private:
    ScenarioFiles& files_;
    std::map<std::filesystem::path, std::unique_ptr<opendrive::XmlFile>> parsed_;
    std::map<std::filesystem::path, Catalogs> catalogs_;
    std::size_t budget_ = 2'000'000;
};

/// What an attribute names, from the folder of the file that it stands in.
std::filesystem::path path_in(const Tag& tag, const char* attribute);

} // namespace roadloom::openscenario
