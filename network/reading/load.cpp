#include "network/reading/load.hpp"

#include "network/opendrive/read.hpp"
#include "network/reading/parse/maps.hpp"
#include "network/reading/text_file.hpp"

namespace roadloom {

LoadedNetwork load_network(const std::filesystem::path& file) {
    return parse_network(is_opendrive({}, file) ? read_bytes(file, most_map_megabytes) : read_bytes(file), file);
}

LoadedNetwork parse_network(std::string_view bytes, const std::filesystem::path& file) {
    std::vector<Diagnostic> diagnostics;
    const auto scenario = parse_scenario(bytes, file, diagnostics);
    auto network = scenario ? compile_scenario(*scenario, diagnostics) : nullptr;
    sort_by_position(diagnostics);
    if (network)
        return {std::move(network), std::move(diagnostics)};
    // A warning about a file as a whole may explain the errors. The others can wait.
    std::erase_if(diagnostics,
                  [](const Diagnostic& each) { return each.severity == Severity::warning && each.source.line > 0; });
    throw InputError(std::move(diagnostics));
}

} // namespace roadloom
