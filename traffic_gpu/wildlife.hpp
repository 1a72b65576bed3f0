// The birds and herds of one drive.
#pragma once

#include "instantiation/frame.hpp"
#include "traffic_gpu/traffic_options.hpp"

namespace roadloom {

/// Whether any node has birds or herds, or a formula for them.
bool needs_wildlife(const Network& network);

class Wildlife {
public:
    /// In a drive's first frame they are everywhere. After it, they begin beyond the view.
    Wildlife(const TrafficOptions& options, const Frame& frame);
    ~Wildlife();

    /// To the frame's time, world and driver.
    void step(const Frame& frame);
    /// Of the birds or the herds.
    const Crowd& crowd(CrowdLayer layer) const;

    /// Of the state of all animals, in view or not.
    std::uint64_t checksum() const;

private:
    struct Layer;
    std::vector<Layer> layers_;
};

} // namespace roadloom
