#include "service/cli/console.hpp"

#include "network/reading/load.hpp"

#include <ostream>

namespace roadloom {

std::shared_ptr<const Network> load_scenario(const std::string& file, const Console& console) {
    const LoadedNetwork loaded = load_network(file);
    for (const Diagnostic& warning : loaded.warnings)
        console.err << to_string(warning) << '\n';
    return loaded.network;
}

} // namespace roadloom
