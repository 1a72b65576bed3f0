#pragma once

#include "instantiation/mesh/view_meshes.hpp"
#include "osg_viewer/art/font.hpp"
#include "osg_viewer/scene/models.hpp"

namespace roadloom {

/// Makes the nodes of parts. It needs no OpenGL context, and may work on another thread than the one that draws.
class PartNodes {
public:
    explicit PartNodes(const Materials& materials) : materials_(materials), models_(materials) {}

    /// Plants near `eye` are drawn first.
    osg::ref_ptr<osg::Node> node_of(const Part& part, Vec2 eye);

private:
    osg::ref_ptr<osg::Node> terrain_node(const TilePart& part) const;
    void add_objects(osg::Group& node, const TileObjects& objects, Vec2 eye);
    void add_signs(osg::Group& node, const std::vector<SignBoard>& boards, Vec3 origin);

    const Materials& materials_;
    Models models_;
    Font font_;
    std::map<std::tuple<std::uint64_t, std::string, bool>, Materials::States> faces_; // by design, text and glow
};

} // namespace roadloom
