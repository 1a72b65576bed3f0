#include "service/cli/console.hpp"

#include "experiment/drive.hpp"
#include "records/store/revisions.hpp"
#include "service/cli/flags.hpp"

#include <fmt/format.h>

#include <ostream>

namespace roadloom {

std::string counted(std::size_t count, std::string_view noun) {
    return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string clock_text(double seconds) {
    const auto whole = static_cast<long long>(seconds + 1e-6);
    return whole < 3600 ? fmt::format("{}:{:02}", whole / 60, whole % 60)
                        : fmt::format("{}:{:02}:{:02}", whole / 3600, whole / 60 % 60, whole % 60);
}

std::shared_ptr<const Network> load_scenario(const std::string& file, const Console& console) {
    const LoadedNetwork loaded = load_scenario_or_study(file);
    for (const Diagnostic& warning : loaded.warnings)
        console.err << to_string(warning) << '\n';
    return loaded.network;
}

std::shared_ptr<const Network> load_scenario(const std::string& file, const Console& console,
                                             const DriveOptions& drive) {
    std::shared_ptr<const Network> network = load_scenario(file, console);
    for (const auto& [name, word] : drive.levels)
        if (!is_openscenario(*network) && network->design.factor_named(name) == nullptr &&
            (network->variable_named(name) || !network->design.is_given))
            quantity_of("--set " + name, word, Dimension::any);
    return network;
}

} // namespace roadloom
