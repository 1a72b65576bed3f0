#include "scenario/parse/maps.hpp"

#include "base/text.hpp"
#include "network/opendrive/read.hpp"
#include "scenario/parse/openscenario.hpp"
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
    const bool is_the_map = earlier->is_bare_map && earlier->nodes.front().stories.empty();
    for (const Node& node : earlier->nodes) {
        const auto* known = std::get_if<MapNode>(&node.shape);
        if (known == nullptr || (!is_the_map && known->file != file))
            continue;
        const std::string& its_bytes = is_the_map ? *source.bytes : *source.files.at(file);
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

/// Null where the node's file is none, which is a fault.
OpenScenarioDescription* openscenario_of(const KeyValue& value, const MapDescription& description) {
    if (!description.openscenario && description.map)
        value.key_error(fmt::format("'{}' is a key of OpenSCENARIO files, and this node is a map", value.key()));
    return description.openscenario.get();
}

void read_story_parameters(const KeyValue& value, MapDescription& description) {
    if (OpenScenarioDescription* story = openscenario_of(value, description))
        for (const YamlValue& entry : value.at_most(limits::most_group_entries, "parameters").entries())
            story->parameters.push_back({{entry.key(), entry.key_source()}, read_name(entry)});
}

auto as_story_option(Name openscenario::StoryOptions::*option) {
    return [option](const KeyValue& value, MapDescription& description) {
        if (OpenScenarioDescription* story = openscenario_of(value, description))
            story->options.*option = read_name(value);
    };
}

} // namespace

const KeyTable<MapDescription> map_keys{
    {"file", a_text, read_file_key, required, "The path of an OpenDRIVE or an OpenSCENARIO file"},
    {"parameters", by_name(a_name), read_story_parameters, "",
     "By an OpenSCENARIO file's parameter, its value or a formula over factors"},
    {"driver", a_name, as_story_option(&openscenario::StoryOptions::driver), "",
     "The entity of that file that is the driver's car"},
    {"onset", a_name, as_story_option(&openscenario::StoryOptions::onset), "",
     "The event of that file from which the driver's reaction is timed"}};

void read_map_file(const YamlValue& file, MapDescription& description, ScenarioReading& reading) {
    const Given<std::filesystem::path> path{read_path(file, reading.folder), file.source()};
    description.file = path.value;
    if (path.value.empty())
        return;
    if (const auto why = reading.files.why_missing(path.value))
        return file.error(*why);
    if (is_openscenario({}, path.value))
        description.openscenario = std::make_shared<OpenScenarioDescription>(OpenScenarioDescription{path});
    else
        load_map_file(path, description, reading);
}

void load_map_file(const Given<std::filesystem::path>& file, MapDescription& description, ScenarioReading& reading) {
    const std::filesystem::path& path = description.file = file.value;
    if (const auto why = reading.files.why_missing(path))
        return add_error(reading.diagnostics, file.source, *why);
    const auto [known, is_new] = reading.maps.try_emplace(path);
    if (is_new)
        known->second = map_or_faults(reading.diagnostics, [&] {
            return taken_over_or_parsed(reading.files.bytes(path, most_map_megabytes), path, reading.earlier);
        });
    description.map = known->second;
    reading.map_ports += description.map ? description.map->ports.size() : 0;
    if (reading.map_ports > limits::most_map_ports)
        throw InputError(fmt::format("the scenario's maps may have {} ports in all", limits::most_map_ports),
                         file.source);
}

Side usual_side(const Map& map) {
    return 2 * std::ranges::count(map.roads, Side::left, &Road::drive_on) > std::ssize(map.roads) ? Side::left
                                                                                                  : Side::right;
}

Scenario scenario_of_one_node(const std::filesystem::path& file) {
    Scenario scenario = default_scenario(file);
    scenario.network.is_bare_map = true;
    scenario.start.node = {as_node_name(file.stem().string()), {file.string()}};
    scenario.nodes.push_back(default_node(scenario.start.node, scenario));
    return scenario;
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
    std::error_code ignored;
    Scenario scenario = scenario_of_one_node(file);
    scenario.network.drive_on = usual_side(*map);
    scenario.nodes.front().shape = MapDescription{std::filesystem::absolute(file, ignored), map};
    return scenario;
}

} // namespace roadloom
