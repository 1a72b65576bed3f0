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
    /// One instance, moved so that the middle of its box is over the origin. Null where there is no such file, or,
    /// after one warning, where it cannot be read.
    osg::ref_ptr<osg::Node> centred(const Model& model);

private:
    struct Loaded {
        FileSet parts; ///< as they were read; an edit may bring others
        /// One for each material. Their arrays and textures are shared by all instances.
        std::vector<osg::ref_ptr<Batch>> shapes;
        osg::ref_ptr<osg::Node> centred;
    };

    /// Its shapes are empty where it cannot be read. The warning then says what `is_drawn` instead.
    Loaded& loaded(const Model& model, std::string_view is_drawn);
    osg::ref_ptr<osg::Node> instances_of(std::span<const osg::ref_ptr<Batch>> parts,
                                         std::span<const SceneryObject> objects, Vec3 origin) const;

    const Materials& materials_;
    std::map<std::filesystem::path, Loaded> loaded_;
};

} // namespace roadloom
