#include "scenario/load.hpp"

#include "base/text_file.hpp"
#include "network/opendrive/read.hpp"
#include "scenario/parse/maps.hpp"
#include "scenario/yaml/yaml.hpp"

namespace roadloom {

LoadedNetwork load_network(const std::filesystem::path& file, const Network* earlier) {
    return parse_network(is_opendrive({}, file) ? read_bytes(file, most_map_megabytes) : read_bytes(file), file, {},
                         earlier);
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

} // namespace roadloom
