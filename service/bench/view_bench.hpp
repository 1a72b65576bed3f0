#pragma once

#include "experiment/run.hpp"
#include "osg_viewer/viewer.hpp"

namespace roadloom {

struct ViewFigures {
    std::string renderer;
    std::size_t frames = 0;       ///< updated and culled
    std::size_t frames_drawn = 0; ///< of those
    double fps = 0;               ///< over the frames drawn, with the simulation and the making of meshes
    double frame_ms_p99 = 0;
    double cpu_ms_p99 = 0;
    std::size_t triangles = 0;  ///< the most in a frame
    std::size_t draw_calls = 0; ///< likewise
};

/// Shows a drive of `distance` m, 30 frames to a simulated second, as fast as it can. Above low quality, a renderer
/// that is much slower than that draws only some of the frames, spread over the drive.
ViewFigures measure_view(const std::shared_ptr<const Network>& network, const ViewOptions& options, double distance);

} // namespace roadloom
