#pragma once

#include "instantiation/frame.hpp"
#include "osg_viewer/art/display_error.hpp"
#include "osg_viewer/view/view_options.hpp"

#include <memory>
#include <string>

namespace roadloom {

/// Text over the picture. What is empty is not shown.
struct Labels {
    std::string gear;
    std::string help;
    std::string statistics;
    std::string vehicle;
};

/// Of the current OpenGL context.
std::string renderer_name();

/// The quality that was asked for, or else the one that suits the current OpenGL context.
Quality quality_for(const ViewOptions& options);

/// For each pixel, to smooth edges.
inline int samples_for(Quality quality) {
    return quality == Quality::low ? 0 : 4;
}

/// Draws frames into an OpenGL context, which must be current for as long as it lives.
class Renderer {
public:
    /// Throws DisplayError where the context cannot run the shaders.
    Renderer(const ViewOptions& options, Pace pace);
    ~Renderer();

    /// Updates and culls. Size, camera and wireframe may differ from one call to the next.
    FrameCost prepare(const Frame& frame, const ViewOptions& options, const Labels& labels);
    /// Draws what was prepared.
    void draw();
    /// Before a frame that does not follow from the last: of another drive, or an earlier time.
    void forget();

private:
    struct State;
    std::unique_ptr<State> state_;
};

} // namespace roadloom
