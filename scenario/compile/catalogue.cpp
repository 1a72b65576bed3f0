#include "scenario/compile/catalogue.hpp"

#include "base/text.hpp"
#include "network/land/land_type.hpp"
#include "scenario/parse/land_types.hpp"
#include "scenario/parse/sections.hpp"

#include <fmt/format.h>

namespace roadloom {

Catalogue::Catalogue(const Scenario& scenario, ScenarioFiles& files, std::vector<Diagnostic>& diagnostics)
    : files_(files), diagnostics_(diagnostics) {
    add_cross_sections(scenario);
    add_land_types(scenario);
}

void Catalogue::add_cross_sections(const Scenario& scenario) {
    for (const auto& [name, section] : scenario.cross_sections) {
        cross_section_names_.add(name);
        cross_sections_.push_back(section);
    }
    std::vector<Diagnostic> faults;
    ScenarioReading reading{files_, faults};
    const auto built_in = read_cross_sections(read_yaml(files_, "tables/cross_sections.yaml", faults), reading);
    if (!faults.empty())
        throw refusal_of(std::move(faults));
    for (const auto& [name, section] : built_in) {
        cross_section_names_.add_keyword(name);
        cross_sections_.emplace_back(scenario.network.drive_on == Side::right ? *section : section->reversed());
    }
    if (scenario.unread.cross_sections)
        cross_section_names_.set_incomplete();
}

void Catalogue::add_land_types(const Scenario& scenario) {
    for (const auto& [name, file] : scenario.land_types) {
        land_names_.add(name);
        LandEntry& entry = land_types_.emplace_back(LandEntry{file.value});
        if (const auto why = files_.why_missing(file.value)) {
            entry.type = nullptr;
            if (!file.value.empty())
                add_error(diagnostics_, file.source, fmt::format("{}: {}", name, *why));
        }
        loaded(entry);
    }
    for (const std::filesystem::path& file : files_.built_in("land_types")) {
        land_names_.add_keyword(file.stem().string());
        land_types_.push_back({file});
    }
    if (scenario.unread.land_types)
        land_names_.set_incomplete();
}

const std::shared_ptr<const LandType>& Catalogue::loaded(LandEntry& entry) {
    if (!entry.type)
        entry.type = read_land_type(files_, entry.file, diagnostics_);
    return *entry.type;
}

std::optional<CrossSection> Catalogue::cross_section(const Name& name) const {
    const auto index = cross_section_names_.resolve(name, "cross_section", diagnostics_);
    return index ? cross_sections_[*index] : std::nullopt;
}

std::shared_ptr<const LandType> Catalogue::land_type(const Name& name) {
    const auto index = land_names_.resolve(name, "type", diagnostics_);
    return index ? loaded(land_types_[*index]) : nullptr;
}

bool Catalogue::has_kind(std::string_view name) {
    return std::ranges::any_of(land_types_, [&](LandEntry& entry) {
        return loaded(entry) && std::ranges::count(object_kinds(**entry.type), lower_case(name), lower_case) > 0;
    });
}

void Catalogue::find_kind(ObjectSpec& object, const Source& source, const std::shared_ptr<const LandType>& nearby) {
    std::vector<std::string> known{"sign", "model"};
    const auto offers = [&](const std::shared_ptr<const LandType>& type) {
        for (const std::string& kind : type ? object_kinds(*type) : Words()) {
            if (lower_case(kind) == lower_case(object.type)) {
                object.type = kind;
                object.land_type = type;
                return true;
            }
            if (std::ranges::count(known, kind) == 0)
                known.push_back(kind);
        }
        return false;
    };
    if (offers(nearby) || std::ranges::any_of(land_types_, [&](LandEntry& entry) { return offers(loaded(entry)); }))
        return;
    known.insert(known.end(), obstacle_type_names.begin(), obstacle_type_names.end());
    if (std::ranges::all_of(land_types_, [](const LandEntry& entry) { return *entry.type != nullptr; }))
        add_error(diagnostics_, source,
                  fmt::format("type: unknown type of object {}{}", in_quotes(object.type),
                              spelling_hint(object.type, known)));
}

} // namespace roadloom
