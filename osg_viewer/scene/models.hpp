// Users' models, read by Assimp.
#pragma once

#include "instantiation/pieces/obstacles.hpp"
#include "osg_viewer/scene/geometry.hpp"

#include <map>

namespace roadloom {

class Models {
public:
    explicit Models(const Materials& materials) : materials_(materials) {}

    /// Objects with the same model file, as instances that count from `origin`.
    /// A file that cannot be read gets one warning, and a placeholder.
    osg::ref_ptr<osg::Node> node_of(const Model& model, std::span<const SceneryObject> objects, Vec3 origin);
    /// The same for models of any files.
    void add_to(osg::Group& node, std::span<const PlacedModel> models, Vec3 origin);

private:
    struct Loaded {
        FileSet parts; ///< as they were read; an edit may bring others
        /// One for each material. Their arrays and textures are shared by all instances.
        std::vector<osg::ref_ptr<Batch>> shapes;
    };

    const Materials& materials_;
    std::map<std::filesystem::path, Loaded> loaded_;
};

} // namespace roadloom
