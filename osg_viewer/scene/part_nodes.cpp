#include "osg_viewer/scene/part_nodes.hpp"

#include "osg_viewer/art/sign_face.hpp"

namespace roadloom {

osg::ref_ptr<osg::Node> PartNodes::node_of(const Part& part, Vec2 eye) {
    osg::ref_ptr<osg::MatrixTransform> node;
    if (const auto* road = std::get_if<RoadPart>(&part)) {
        node = solid_node(road->mesh, materials_);
        node->getOrCreateStateSet()->setDefine("ROAD");
        add_signs(*node, road->signs, road->mesh.origin);
    } else {
        const auto& tile = std::get<TilePart>(part);
        node = solid_node(tile.objects.mesh, materials_);
        node->addChild(terrain_node(tile));
        add_objects(*node, tile.objects, eye);
    }
    node->getBound(); // now, and not in the first frame that shows it
    return node;
}

osg::ref_ptr<osg::Node> PartNodes::terrain_node(const TilePart& part) const {
    const CoverMap& cover = part.cover;
    const double grass = finish_size(Finish::grass);
    osg::ref_ptr in_maps = new osg::Vec4Array;
    for (const Vertex& vertex : part.mesh.vertices) {
        const auto& [x, y, z] = vertex.position;
        in_maps->push_back(osg::Vec4d(cover.share_at(x), cover.share_at(y), x / grass, y / grass));
    }
    const osg::ref_ptr texture = texture_of(cover.side, cover.side, cover.texels.data());
    texture->setMaxAnisotropy(materials_.anisotropy);
    if (materials_.anisotropy == 1) // mipmaps would blur all that is seen at a flat angle
        texture->setFilter(osg::Texture::MIN_FILTER, osg::Texture::LINEAR);
    osg::ref_ptr batch = new Batch(new osg::StateSet, mask::plain);
    fill_shape(*batch, part.mesh);
    batch->setTexCoordArray(0, in_maps);
    batch->getStateSet()->setTextureAttribute(unit::own, texture);
    set_define(*batch->getStateSet(), "NEAR", part.tile.level == 0);
    return with_material(batch, materials_.terrain);
}

void PartNodes::add_objects(osg::Group& node, const TileObjects& objects, Vec2 eye) {
    const Vec3 origin = objects.mesh.origin;
    const auto nearest_first = [&](std::vector<Plant> plants) {
        std::ranges::stable_sort(plants, {}, [&](const Plant& plant) { return distance(plant.position.plan(), eye); });
        return plants;
    };
    if (!objects.trees.empty())
        node.addChild(trees_node(nearest_first(objects.trees), origin, materials_));
    for (const std::vector<Plant>* cards : {&objects.stand_ins, &objects.tufts})
        if (!cards->empty())
            node.addChild(cards_node(nearest_first(*cards), origin, materials_));

    std::map<std::filesystem::path, std::vector<SceneryObject>> by_file;
    for (const SceneryObject& object : objects.models)
        by_file[model_of(object)->file].push_back(object);
    for (const auto& [file, alike] : by_file)
        node.addChild(models_.node_of(*model_of(alike.front()), alike, origin));
    add_signs(node, objects.signs, origin);
}

void PartNodes::add_signs(osg::Group& node, const std::vector<SignBoard>& boards, Vec3 origin) {
    constexpr std::size_t most_kept = 500; // a rule may write ever new texts
    if (faces_.size() > most_kept)
        faces_.clear();
    std::map<osg::StateSet*, Mesh> by_face;
    for (const auto& [sign, corners] : boards) {
        Materials::States& face = faces_[{sign.design ? sign.design->fingerprint() : 0, sign.text, sign.glows}];
        if (!face) {
            face = new osg::StateSet;
            face->setTextureAttribute(unit::own, texture_of(face_of(font_, sign)));
            set_uniform(*face, "glows", sign.glows ? 1.0F : 0.0F);
        }
        add_face(by_face.try_emplace(face, Mesh{origin}).first->second,
                 {corners[0], corners[1], corners[2], corners[3]}, {}, {1, 1});
    }
    for (const auto& [face, mesh] : by_face) {
        osg::ref_ptr in_map = new osg::Vec2Array;
        for (const Vertex& vertex : mesh.vertices)
            in_map->push_back({vertex.in_finish[0], 1 - vertex.in_finish[1]});
        osg::ref_ptr batch = new Batch(face, mask::caster);
        fill_shape(*batch, mesh);
        batch->setTexCoordArray(0, in_map);
        node.addChild(with_material(batch, materials_.sign));
    }
}

} // namespace roadloom
