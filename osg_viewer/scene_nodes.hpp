// From meshes and pictures to OpenSceneGraph's nodes.
#pragma once

#include "instantiation/mesh/view_meshes.hpp"
#include "osg_viewer/lettering.hpp"

#include <osg/Geometry>
#include <osg/MatrixTransform>
#include <osg/Program>
#include <osg/Texture2D>

#include <map>

namespace roadloom {

inline osg::Vec3d to_osg(Vec3 a) {
    return {a.x, a.y, a.z};
}

/// The first row of the picture is at t = 0.
osg::ref_ptr<osg::Texture2D> texture_of(const Picture& picture);

/// The shaders, each in a state set with the order in which it is drawn.
struct Materials {
    osg::ref_ptr<osg::StateSet> painted; ///< by the vertices' colours
    osg::ref_ptr<osg::StateSet> terrain; ///< by a cover map
    osg::ref_ptr<osg::StateSet> model;   ///< by a material and a texture
    osg::ref_ptr<osg::StateSet> sky;

    /// Reads data/shaders. Throws DisplayError where the current context cannot run them.
    explicit Materials(osg::State& state);
};

class NodeMaker {
public:
    NodeMaker(Materials materials, Font& font) : materials_(std::move(materials)), font_(font) {}

    osg::ref_ptr<osg::Node> node_of(const Part& part);
    osg::ref_ptr<osg::MatrixTransform> node_of(const Mesh& mesh) const;
    /// Fills all that nothing else covers.
    osg::ref_ptr<osg::Node> sky() const;

private:
    osg::ref_ptr<osg::Node> terrain_node(const TerrainPart& part) const;
    osg::ref_ptr<osg::Node> objects_node(const TileObjects& objects);
    osg::ref_ptr<osg::Node> model_node(const SceneryObject& object);
    osg::ref_ptr<osg::Node> sign_node(const SceneryObject& sign) const;

    Materials materials_;
    Font& font_;
    std::map<std::filesystem::path, osg::ref_ptr<osg::Node>> models_; ///< null where the file failed to load
};

} // namespace roadloom
