// What a scenario's nodes may name: cross sections and land types, built in or the scenario's own.
#pragma once

#include "scenario/parse/scenario.hpp"

namespace roadloom {

/// The scenario's own names hide the built-in ones, which match in any letter case.
/// A look-up yields nothing for an unknown name, which it reports, and for a thing whose faults are reported already.
class Catalogue {
public:
    /// Throws an InputError where the built-in cross sections have faults.
    Catalogue(const Scenario& scenario, ScenarioFiles& files, std::vector<Diagnostic>& diagnostics);

    std::optional<CrossSection> cross_section(const Name& name) const;
    std::shared_ptr<const LandType> land_type(const Name& name);

    /// Fills in the land type that has an object of this type, trying `nearby` first. An error where there is none.
    void find_kind(ObjectSpec& object, const Source& source, const std::shared_ptr<const LandType>& nearby);
    /// Whether any land type has a kind of object by that name, in any letter case.
    bool has_kind(std::string_view name);

private:
    struct LandEntry {
        std::filesystem::path file;
        std::optional<std::shared_ptr<const LandType>> type; ///< read when it is first needed
    };

    void add_cross_sections(const Scenario& scenario);
    void add_land_types(const Scenario& scenario);
    const std::shared_ptr<const LandType>& loaded(LandEntry& entry);

    ScenarioFiles& files_;
    std::vector<Diagnostic>& diagnostics_;
    NameTable cross_section_names_{"cross section"};
    std::vector<std::optional<CrossSection>> cross_sections_;
    NameTable land_names_{"land type"};
    std::vector<LandEntry> land_types_;
};

} // namespace roadloom
