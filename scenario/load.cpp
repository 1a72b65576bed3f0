#include "scenario/load.hpp"

#include "base/text.hpp"
#include "base/text_file.hpp"
#include "network/opendrive/read.hpp"
#include "scenario/parse/maps.hpp"
#include "scenario/parse/openscenario.hpp"
#include "scenario/yaml/yaml.hpp"

namespace roadloom {

LoadedNetwork load_network(const std::filesystem::path& file, const Network* earlier) {
    const bool is_xml = is_opendrive({}, file) || is_openscenario({}, file);
    return parse_network(is_xml ? read_bytes(file, most_map_megabytes) : read_bytes(file), file, {}, earlier);
}

LoadedNetwork parse_network(std::string_view bytes, const std::filesystem::path& file, FileAccess access,
                            const Network* earlier) {
    std::vector<Diagnostic> diagnostics;
    ScenarioFiles files(std::move(access));
    const auto scenario = parse_scenario(bytes, file, files, diagnostics, earlier);
    std::optional<Network> network = scenario ? compile_scenario(*scenario, files, diagnostics) : std::nullopt;
    if (!network)
        throw refusal_of(std::move(diagnostics));
    sort_by_position(diagnostics);
    std::error_code ignored;
    network->source = {std::filesystem::absolute(file, ignored).lexically_normal(),
                       std::make_shared<const std::string>(bytes), files.used()};
    return {std::make_shared<const Network>(std::move(*network)), std::move(diagnostics)};
}

std::shared_ptr<const Network> network_of(const ScenarioSource& source, const Network* earlier) {
    return parse_network(*source.bytes, source.file, {.known = source.files, .reads_disk = false}, earlier).network;
}

std::shared_ptr<const Network> with_parameters(std::shared_ptr<const Network> network, std::uint64_t participant,
                                               const std::map<std::string, std::string>& values) {
    if (!is_openscenario(*network))
        return network;
    const std::string usual = "1\n";
    std::string settings = network->design.is_given ? std::to_string(participant) + '\n' : usual;
    for (const auto& [name, value] : values)
        settings += replaced(name, "\n", " ") + '\n' + replaced(value, "\n", " ") + '\n';
    ScenarioSource source = network->source;
    const auto [known, is_new] = source.files.try_emplace(settings_file(source.file));
    if (settings == (is_new ? usual : *known->second))
        return network;
    known->second = std::make_shared<const std::string>(settings);
    return network_of(source, network.get());
}

} // namespace roadloom
