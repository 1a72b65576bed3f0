#include "network/reading/load.hpp"

#include "network/reading/scenario.hpp"
#include "network/reading/text_file.hpp"

namespace roadloom {

LoadedNetwork load_network(const std::filesystem::path& file) {
    return parse_network(read_bytes(file), file);
}

LoadedNetwork parse_network(std::string_view bytes, const std::filesystem::path& file) {
    std::vector<Diagnostic> diagnostics;
    const auto scenario = parse_scenario(bytes, file, diagnostics);
    auto network = scenario ? compile_scenario(*scenario, diagnostics) : nullptr;
    sort_by_position(diagnostics);
    if (network)
        return {std::move(network), std::move(diagnostics)};
    std::erase_if(diagnostics, [](const Diagnostic& diagnostic) { return diagnostic.severity != Severity::error; });
    throw InputError(std::move(diagnostics));
}

} // namespace roadloom
