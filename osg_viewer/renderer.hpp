#pragma once

#include "osg_viewer/viewer.hpp"

#include <memory>
#include <string>

namespace roadloom {

/// Text over the picture. What is empty is not shown.
struct Labels {
    std::string message;
    std::string speed;
    std::string help;
};

/// What every picture of a frame says.
Labels labels_for(const Frame& frame);

/// The quality that was asked for, or else the one that suits the current OpenGL context.
Quality quality_for(const ViewOptions& options);

/// Draws frames into an OpenGL context, which must be current for as long as it lives.
class Renderer {
public:
    /// Throws DisplayError where the context cannot run the shaders.
    explicit Renderer(const ViewOptions& options);
    ~Renderer();

    /// Size and camera may differ from one call to the next.
    void draw(const Frame& frame, const ViewOptions& options, const Labels& labels);

private:
    struct State;
    std::unique_ptr<State> state_;
};

} // namespace roadloom
