#include "scenario/parse/sections.hpp"

namespace roadloom {
namespace {

using StructureKeys = KeyTable<StructureDescription>;

constexpr std::size_t most_of_a_structure = 1000; // on one course

// Beyond these sizes, m, the slopes would be cliffs.
constexpr Range tunnel_covers{least_cover, 60};
constexpr Range valley_depths{2, 80};
constexpr Range bank_heights{0.5, 40};

StructureKeys::Row structure_from() {
    return {"from", a_length(limits::s), &StructureDescription::from, "0 m", "The s at which it begins"};
}

StructureKeys::Row structure_to() {
    return {"to", a_length(limits::s), &StructureDescription::to, "",
            "The s at which it ends; without it, the end of the course"};
}

StructureKeys::Row structure_side() {
    return {"side", one_of({"both", "left", "right"}), &StructureDescription::sides, "both", "As seen from BEGIN"};
}

const StructureKeys tunnel_keys{
    structure_from(),
    structure_to(),
    {"cover", a_length(tunnel_covers), &StructureDescription::size, "30 m", "The height of the hill above the road"}};

const StructureKeys bridge_keys{
    structure_from(),
    structure_to(),
    {"depth", a_length(valley_depths), &StructureDescription::size, "15 m", "Of the valley, below the road"}};

const StructureKeys cutting_keys{
    structure_from(),
    structure_to(),
    {"depth", a_length(bank_heights), &StructureDescription::size, "6 m", "Of the road, below the land beside it"},
    structure_side()};

const StructureKeys embankment_keys{
    structure_from(),
    structure_to(),
    {"height", a_length(bank_heights), &StructureDescription::size, "4 m", "Of the road, above the land beside it"},
    structure_side()};

auto structure_reader(const StructureKeys& keys, std::vector<StructureDescription> StructuresDescription::*list) {
    return [&keys, list](const KeyValue& value, StructuresDescription& structures) {
        for (const YamlValue& item : value.at_most(most_of_a_structure, "of them on a course").items()) {
            StructureDescription structure = keys.defaults();
            structure.source = structure.from.source = structure.size.source = item.source();
            const std::size_t faults = value.reading.diagnostics.size();
            keys.read(item, structure, value.reading);
            if (value.reading.diagnostics.size() == faults)
                (structures.*list).push_back(std::move(structure));
        }
    };
}

} // namespace

const KeyTable<StructuresDescription> structure_keys{
    {"tunnels", list_of(section_of({&tunnel_keys})), structure_reader(tunnel_keys, &StructuresDescription::tunnels), "",
     "Where the road runs through a hill"},
    {"bridges", list_of(section_of({&bridge_keys})), structure_reader(bridge_keys, &StructuresDescription::bridges), "",
     "Where it crosses a valley"},
    {"cuttings", list_of(section_of({&cutting_keys})), structure_reader(cutting_keys, &StructuresDescription::cuttings),
     "", "Where it lies below the land"},
    {"embankments", list_of(section_of({&embankment_keys})),
     structure_reader(embankment_keys, &StructuresDescription::embankments), "", "Where it lies above the land"}};

} // namespace roadloom
