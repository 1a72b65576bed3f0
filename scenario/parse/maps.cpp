#include "scenario/parse/maps.hpp"

#include "base/text.hpp"
#include "network/opendrive/read.hpp"
#include "scenario/parse/sections.hpp"

#include <fmt/format.h>

namespace roadloom {
namespace {

/// Null where it has errors.
template <typename Load>
std::shared_ptr<const Map> map_or_faults(std::vector<Diagnostic>& diagnostics, Load load) {
    try {
        const LoadedMap loaded = load();
        diagnostics.insert(diagnostics.end(), loaded.warnings.begin(), loaded.warnings.end());
        return loaded.map;
    } catch (const InputError& error) {
        diagnostics.insert(diagnostics.end(), error.diagnostics().begin(), error.diagnostics().end());
        return nullptr;
    }
}

LoadedMap taken_over_or_parsed(std::string_view bytes, const std::filesystem::path& file, const Network* earlier) {
    if (earlier == nullptr)
        return parse_map(bytes, file);
    const ScenarioSource& source = earlier->source;
    for (const Node& node : earlier->nodes) {
        const auto* known = std::get_if<MapNode>(&node.shape);
        if (known == nullptr || (!earlier->is_bare_map && known->file != file))
            continue;
        const std::string& its_bytes = earlier->is_bare_map ? *source.bytes : *source.files.at(file);
        if (its_bytes.data() == bytes.data() || its_bytes == bytes)
            return {known->as_read};
        break;
    }
    return parse_map(bytes, file);
}

std::string as_node_name(std::string_view text) {
    std::string name;
    while (!text.empty()) {
        const std::string_view part = leading_name(text);
        name += part.empty() ? "_" : part;
        if (part.empty())
            take_character(text);
        text.remove_prefix(part.size());
    }
    return name.empty() ? "map" : name;
}

void read_file_key(const KeyValue& value, MapDescription& description) {
    read_map_file(value, description, value.reading);
}

} // namespace

const KeyTable<MapDescription> map_keys{{"file", a_text, read_file_key, required, "The path of an OpenDRIVE file"}};

void read_map_file(const YamlValue& file, MapDescription& description, ScenarioReading& reading) {
    const std::filesystem::path& path = description.file = read_path(file, reading.folder);
    if (path.empty())
        return;
    if (const auto why = reading.files.why_missing(path))
        return file.error(*why);
    const auto [known, is_new] = reading.maps.try_emplace(path);
    if (is_new)
        known->second = map_or_faults(reading.diagnostics, [&] {
            return taken_over_or_parsed(reading.files.bytes(path, most_map_megabytes), path, reading.earlier);
        });
    description.map = known->second;
    reading.map_ports += description.map ? description.map->ports.size() : 0;
    if (reading.map_ports > limits::most_map_ports)
        throw InputError(fmt::format("the scenario's maps may have {} ports in all", limits::most_map_ports),
                         file.source());
}

bool is_opendrive(std::string_view bytes, const std::filesystem::path& file) {
    if (bytes.starts_with("\uFEFF"))
        bytes.remove_prefix(3);
    const std::string extension = lower_case(file.extension().string());
    bytes = trimmed(bytes);
    return extension == ".xodr" || extension == ".xodrz" || bytes.starts_with("<?xml") || bytes.starts_with("<!--") ||
           bytes.starts_with("<OpenDRIVE");
}

std::optional<Scenario> scenario_of_map(std::string_view bytes, const std::filesystem::path& file,
                                        std::vector<Diagnostic>& diagnostics, const Network* earlier) {
    const auto map = map_or_faults(diagnostics, [&] { return taken_over_or_parsed(bytes, file, earlier); });
    if (!map)
        return std::nullopt;
    const Name name{as_node_name(file.stem().string()), {file.string()}};
    const auto on_the_left = std::ranges::count(map->roads, Side::left, &Road::drive_on);
    std::error_code ignored;
    Scenario scenario = default_scenario(file);
    scenario.network.drive_on = 2 * on_the_left > std::ssize(map->roads) ? Side::left : Side::right;
    scenario.network.is_bare_map = true;
    scenario.start.node = name;
    NodeDescription& node = scenario.nodes.emplace_back(default_node(name, scenario));
    node.shape = MapDescription{std::filesystem::absolute(file, ignored), map};
    return scenario;
}

} // namespace roadloom
