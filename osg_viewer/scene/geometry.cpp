#include "osg_viewer/scene/geometry.hpp"

#include "osg_viewer/art/plant_atlas.hpp"

namespace roadloom {
namespace {

osg::Vec3f floats(const std::array<float, 3>& a) {
    return {a[0], a[1], a[2]};
}

osg::BoundingBox box_of(const Plant& plant, Vec3 origin) {
    const Vec3 foot = plant.position - origin;
    const double half = 0.7 * plant.width;
    return {to_osg(foot - Vec3{half, half, 0.1 * plant.height}), to_osg(foot + Vec3{half, half, 1.2 * plant.height})};
}

/// The part of a mesh that is, or is not, a marking.
Mesh part_of(const Mesh& mesh, bool markings) {
    Mesh part;
    std::vector<std::uint32_t> new_index;
    for (const Vertex& vertex : mesh.vertices) {
        new_index.push_back(static_cast<std::uint32_t>(part.vertices.size()));
        if ((vertex.paint.layer == Layer::marking) == markings)
            part.vertices.push_back(vertex);
    }
    for (const auto& [i, j, k] : mesh.triangles)
        if ((mesh.vertices[i].paint.layer == Layer::marking) == markings)
            part.triangles.push_back({new_index[i], new_index[j], new_index[k]});
    return part;
}

osg::ref_ptr<Batch> painted_batch(const Mesh& mesh, const Materials& materials, bool markings) {
    osg::ref_ptr batch =
        new Batch(markings ? materials.marking : materials.surface, markings ? mask::plain : mask::caster);
    fill_shape(*batch, mesh);
    osg::ref_ptr paints = new osg::Vec4ubArray;
    osg::ref_ptr in_finish = new osg::Vec4Array;
    osg::ref_ptr spreads = new osg::Vec3Array;
    osg::ref_ptr in_tunnel = new osg::Vec2Array;
    for (const Vertex& vertex : mesh.vertices) {
        const auto [colour, layer, finish] = vertex.paint;
        paints->push_back({colour.red, colour.green, colour.blue, static_cast<GLubyte>(layer)});
        in_finish->push_back({vertex.in_finish[0], vertex.in_finish[1], static_cast<float>(finish), vertex.across});
        spreads->push_back(floats(vertex.spread));
        in_tunnel->push_back({vertex.in_tunnel[0], vertex.in_tunnel[1]});
    }
    paints->setNormalize(true);
    batch->setColorArray(paints, osg::Array::BIND_PER_VERTEX);
    batch->setTexCoordArray(0, in_finish);
    if (markings)
        batch->setTexCoordArray(1, spreads);
    batch->setTexCoordArray(2, in_tunnel);
    return batch;
}

} // namespace

Batch::Batch(osg::StateSet* states, unsigned node_mask) {
    setUseDisplayList(false);
    setUseVertexBufferObjects(true);
    setStateSet(states);
    setNodeMask(node_mask);
}

void Batch::add_quads(unsigned count, int instances) {
    osg::ref_ptr indices = new osg::DrawElementsUInt(GL_TRIANGLES);
    for (unsigned first = 0; first < 4 * count; first += 4)
        for (const unsigned corner : {0, 1, 2, 0, 2, 3})
            indices->push_back(first + corner);
    indices->setNumInstances(instances);
    addPrimitiveSet(indices);
}

osg::BoundingBox Batch::computeBoundingBox() const {
    return given_.valid() ? given_ : osg::Geometry::computeBoundingBox();
}

osg::ref_ptr<osg::MatrixTransform> placed_at(Vec3 origin) {
    return new osg::MatrixTransform(osg::Matrixd::translate(to_osg(origin)));
}

osg::ref_ptr<osg::Node> with_material(osg::Node* node, osg::StateSet* material) {
    osg::ref_ptr group = new osg::Group;
    group->addChild(node);
    group->setStateSet(material);
    return group;
}

void fill_shape(Batch& batch, const Mesh& mesh) {
    osg::ref_ptr positions = new osg::Vec3Array;
    osg::ref_ptr normals = new osg::Vec3Array;
    for (const Vertex& vertex : mesh.vertices) {
        positions->push_back(floats(vertex.position));
        normals->push_back(floats(vertex.normal));
    }
    osg::ref_ptr indices = new osg::DrawElementsUInt(GL_TRIANGLES);
    for (const auto& triangle : mesh.triangles)
        indices->insert(indices->end(), triangle.begin(), triangle.end());
    batch.setVertexArray(positions);
    batch.setNormalArray(normals, osg::Array::BIND_PER_VERTEX);
    batch.addPrimitiveSet(indices);
}

osg::ref_ptr<osg::MatrixTransform> solid_node(const Mesh& mesh, const Materials& materials) {
    osg::ref_ptr node = placed_at(mesh.origin);
    for (const bool markings : {false, true})
        if (const Mesh part = part_of(mesh, markings); !part.triangles.empty())
            node->addChild(painted_batch(part, materials, markings));
    return node;
}

// A quad is too small to gain from instancing, so each has its own four vertices.
osg::ref_ptr<osg::Node> cards_node(std::span<const Plant> plants, Vec3 origin, const Materials& materials) {
    const bool are_tufts = plants.front().growth >= Growth::grass;
    osg::ref_ptr batch = new Batch(materials.card, are_tufts ? mask::tufts : mask::caster);
    osg::ref_ptr feet = new osg::Vec3Array;
    osg::ref_ptr colours = new osg::Vec4ubArray;
    osg::ref_ptr trims = new osg::Vec3Array;
    osg::ref_ptr corners = new osg::Vec4Array;
    osg::ref_ptr cells = new osg::Vec2Array;
    for (const Plant& plant : plants) {
        const Vec2 size = atlas::margin * Vec2{plant.variant < 128 ? plant.width : -plant.width, plant.height};
        const osg::Vec4f trim = to_osg(plant.trim_colour);
        const double top = plant.growth == Growth::spruce ? 0.06 : 1; // what is left out costs no pixels
        for (const auto [x, y] : std::array<Vec2, 4>{{{-1, 0}, {1, 0}, {top, 1}, {-top, 1}}}) {
            feet->push_back(to_osg(plant.position - origin));
            colours->push_back({plant.colour.red, plant.colour.green, plant.colour.blue, 255});
            trims->push_back({trim.r(), trim.g(), trim.b()});
            corners->push_back(osg::Vec4d(x, y, size.x, size.y));
            cells->push_back(are_tufts ? osg::Vec2d(tuft_column(plant.growth), atlas::tuft_row)
                                       : osg::Vec2d(tree_of(plant), atlas::side_row));
        }
        batch->include(box_of(plant, origin));
    }
    colours->setNormalize(true);
    batch->setVertexArray(feet);
    batch->setColorArray(colours, osg::Array::BIND_PER_VERTEX);
    batch->setNormalArray(trims, osg::Array::BIND_PER_VERTEX);
    batch->setTexCoordArray(0, corners);
    batch->setTexCoordArray(1, cells);
    batch->add_quads(static_cast<unsigned>(plants.size()));
    return batch;
}

osg::ref_ptr<osg::Node> trees_node(std::span<const Plant> plants, Vec3 origin, const Materials& materials) {
    osg::ref_ptr batch = new Batch(materials.tree, mask::caster);
    osg::ref_ptr numbers = new osg::Vec3Array;
    for (std::size_t vertex = 0; vertex < 4 * most_cards; ++vertex)
        numbers->push_back({static_cast<float>(vertex), 0, 0});
    batch->setVertexArray(numbers);

    const std::array<osg::ref_ptr<osg::Vec4Array>, 4> attributes{new osg::Vec4Array, new osg::Vec4Array,
                                                                 new osg::Vec4Array, new osg::Vec4Array};
    for (const Plant& plant : plants) {
        const Vec2 heading = direction(plant.variant);
        attributes[0]->push_back(osg::Vec4d(to_osg(plant.position - origin), tree_of(plant)));
        attributes[1]->push_back(osg::Vec4d(heading.x, heading.y, plant.width, plant.height));
        attributes[2]->push_back(to_osg(plant.colour));
        attributes[3]->push_back(to_osg(plant.trim_colour));
        batch->include(box_of(plant, origin));
    }
    for (std::size_t index = 0; index < attributes.size(); ++index)
        batch->setVertexAttribArray(instance_attributes.at(index), attributes.at(index), osg::Array::BIND_PER_VERTEX);
    batch->add_quads(most_cards, static_cast<int>(plants.size()));
    return batch;
}

osg::ref_ptr<osg::Node> sky_node(const Materials& materials) {
    osg::ref_ptr batch = new Batch(materials.sky, mask::plain);
    Mesh dome;
    const auto ring = [](double z) { return Ring{z, std::sqrt(1 - z * z)}; };
    add_revolved(dome, {},
                 {ring(-1), ring(0), ring(0.06), ring(0.13), ring(0.22), ring(0.33), ring(0.48), ring(0.7), ring(1)},
                 16, {});
    fill_shape(*batch, dome);
    batch->setCullingActive(false);
    return batch;
}

} // namespace roadloom
