// From a scenario's text, or an OpenDRIVE or OpenSCENARIO file, to a Network.
#pragma once

#include "scenario/model/network.hpp"

#include <filesystem>
#include <memory>
#include <string_view>

namespace roadloom {

struct LoadedNetwork {
    std::shared_ptr<const Network> network;
    std::vector<Diagnostic> warnings;
};

/// Throws an InputError that holds every error in the file. A map whose file is as it was in the `earlier` revision is
/// taken over from that, and its warnings are not repeated.
LoadedNetwork load_network(const std::filesystem::path& file, const Network* earlier = nullptr);

/// The same for a file's bytes. `file` names it in messages, and paths in it are relative to that.
LoadedNetwork parse_network(std::string_view bytes, const std::filesystem::path& file = "scenario.yaml",
                            FileAccess access = {}, const Network* earlier = nullptr);

/// From what was stored or sent, without the files that it came from.
std::shared_ptr<const Network> network_of(const ScenarioSource& source, const Network* earlier = nullptr);

/// Whether it was read from an OpenSCENARIO file, and not from a scenario that names one.
inline bool is_openscenario(const Network& network) {
    return network.is_bare_map && !network.nodes.front().stories.empty();
}

/// An OpenSCENARIO file as that participant meets it, with these values for its parameters. It reads no file anew.
/// Any other network is returned as it is.
std::shared_ptr<const Network> with_parameters(std::shared_ptr<const Network> network, std::uint64_t participant,
                                               const std::map<std::string, std::string>& values);

} // namespace roadloom
