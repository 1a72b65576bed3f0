// From meshes and plants to OpenSceneGraph's geometry.
#pragma once

#include "instantiation/mesh/mesh.hpp"
#include "instantiation/mesh/plants.hpp"
#include "osg_viewer/scene/materials.hpp"

#include <osg/Geometry>
#include <osg/MatrixTransform>

namespace roadloom {

/// One draw call. Its bound is given where its vertices do not tell it.
class Batch : public osg::Geometry {
public:
    Batch(osg::StateSet* states, unsigned node_mask);

    /// Makes every four vertices a quad.
    void add_quads(unsigned count, int instances = 0);
    void include(const osg::BoundingBox& box) { given_.expandBy(box); }

    osg::BoundingBox computeBoundingBox() const override;

private:
    osg::BoundingBox given_;
};

/// A local origin. OpenSceneGraph subtracts the eye from it in doubles, so float vertices keep their precision.
osg::ref_ptr<osg::MatrixTransform> placed_at(Vec3 origin);

/// Below a group with a material, so that the node can have textures of its own.
osg::ref_ptr<osg::Node> with_material(osg::Node* node, osg::StateSet* material);

/// A node with a mesh's textured surfaces and road markings.
osg::ref_ptr<osg::MatrixTransform> solid_node(const Mesh& mesh, const Materials& materials);

/// Positions, normals and triangles alone.
void fill_shape(Batch& batch, const Mesh& mesh);

/// These count from `origin`, and are drawn in their order.
osg::ref_ptr<osg::Node> cards_node(std::span<const Plant> plants, Vec3 origin, const Materials& materials);
osg::ref_ptr<osg::Node> trees_node(std::span<const Plant> plants, Vec3 origin, const Materials& materials);

/// Fills all that nothing else covers.
osg::ref_ptr<osg::Node> sky_node(const Materials& materials);

inline osg::Vec4f to_osg(Colour colour) {
    return osg::Vec4f(colour.red, colour.green, colour.blue, 255) / 255;
}

} // namespace roadloom
