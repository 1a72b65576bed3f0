// Packs frames for a visual channel, exactly. Scenarios, pieces and crowd ticks are sent only once.
#pragma once

#include "instantiation/frame.hpp"
#include "records/packing/world_packing.hpp"

namespace roadloom {

/// For one receiver and one drive.
class FramePacker {
public:
    Json pack(const Frame& frame);

private:
    Json packed_source(const ScenarioSource& source);

    World world_;
    Crowds crowds_;
    std::shared_ptr<const Presentation> presentation_ = no_presentation();
    std::map<std::shared_ptr<const Network>, std::uint64_t> networks_; // that the receiver holds, and their numbers
    std::uint64_t network_count_ = 0;
    FileSet files_; // the latest at each path
};

/// It must be given every message of its packer, in order. Throws a std::exception for a faulty one.
class FrameUnpacker {
public:
    Frame unpack(const Json& message);

private:
    std::shared_ptr<const Network> unpacked_network(const Json& source);

    WorldReader worlds_;
    SignalControl signals_; // the aspects follow from the world, the time and the lights that are set
    Crowds crowds_;
    std::shared_ptr<const Presentation> presentation_ = no_presentation();
    std::map<std::uint64_t, std::shared_ptr<const Network>> networks_;
    FileSet files_;
};

Json packed(Controls controls);
Controls unpacked_controls(const Json& object);

} // namespace roadloom
