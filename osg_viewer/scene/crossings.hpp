#pragma once

#include "instantiation/mesh/railway_mesh.hpp"
#include "osg_viewer/scene/geometry.hpp"

#include <map>

namespace roadloom {

/// The barriers and trains of the level crossings in view. They follow from the frame's lights alone.
class CrossingView {
public:
    explicit CrossingView(const Materials& materials) : materials_(materials) {}

    osg::Node& node() const { return *root_; }
    void show(const Frame& frame, Ground& ground);

private:
    void add(Mesh& mesh, const Frame& frame, Ground& ground, const Piece& piece, const LevelCrossing& crossing);

    const Materials& materials_;
    osg::ref_ptr<osg::Group> root_ = new osg::Group;
    std::shared_ptr<const std::vector<LaidPiece>> pieces_;
    std::map<SignalId, Track> tracks_; // among those pieces
};

} // namespace roadloom
