#include "osg_viewer/scene_nodes.hpp"

#include "network/basics/data_folder.hpp"
#include "network/reading/text_file.hpp"
#include "osg_viewer/viewer.hpp"

#include <fmt/format.h>
#include <osg/Depth>
#include <osg/Material>
#include <osgDB/Registry>

#include <cstring>

namespace roadloom {
namespace {

osg::ref_ptr<osg::Texture2D> texture_of(int width, int height, GLenum format, const void* pixels) {
    osg::ref_ptr image = new osg::Image;
    image->allocateImage(width, height, 1, format, GL_UNSIGNED_BYTE);
    image->setInternalTextureFormat(GL_RGBA8);
    std::memcpy(image->data(), pixels, image->getTotalSizeInBytes());
    osg::ref_ptr texture = new osg::Texture2D(image);
    texture->setResizeNonPowerOfTwoHint(false);
    texture->setUnRefImageDataAfterApply(true);
    texture->setFilter(osg::Texture::MIN_FILTER, osg::Texture::LINEAR);
    texture->setWrap(osg::Texture::WRAP_S, osg::Texture::CLAMP_TO_EDGE);
    texture->setWrap(osg::Texture::WRAP_T, osg::Texture::CLAMP_TO_EDGE);
    return texture;
}

/// Later bins are drawn later. Within one the nearest comes first, so that fewer hidden pixels are shaded.
osg::ref_ptr<osg::StateSet> material(osg::State& state, const std::string& shader, const char* variant, int bin) {
    const auto source = [](const std::string& name) { return read_bytes(data_folder() / "shaders" / name); };
    const std::string head = fmt::format("#version 120\n#define {}\n{}", variant, source("air.glsl"));
    osg::ref_ptr program = new osg::Program;
    program->addShader(new osg::Shader(osg::Shader::VERTEX, head + source(shader + ".vert")));
    program->addShader(new osg::Shader(osg::Shader::FRAGMENT, head + source(shader + ".frag")));
    program->compileGLObjects(state);
    if (!program->getPCP(state)->isLinked())
        throw DisplayError(fmt::format("the shader '{}' does not compile on this OpenGL driver", shader));
    osg::ref_ptr states = new osg::StateSet;
    states->setAttribute(program);
    states->setRenderBinDetails(bin, "SORT_FRONT_TO_BACK");
    return states;
}

osg::ref_ptr<osg::Geometry> geometry_of(const Mesh& mesh) {
    osg::ref_ptr positions = new osg::Vec3Array;
    osg::ref_ptr normals = new osg::Vec3Array;
    osg::ref_ptr paints = new osg::Vec4ubArray;
    osg::ref_ptr spreads = new osg::Vec3Array;
    for (const auto& [position, normal, paint, spread] : mesh.vertices) {
        spreads->push_back({spread[0], spread[1], spread[2]});
        positions->push_back({position[0], position[1], position[2]});
        normals->push_back({normal[0], normal[1], normal[2]});
        paints->push_back({paint.colour.red, paint.colour.green, paint.colour.blue, static_cast<GLubyte>(paint.layer)});
    }
    paints->setNormalize(true);
    osg::ref_ptr indices = new osg::DrawElementsUInt(GL_TRIANGLES);
    for (const auto& triangle : mesh.triangles)
        indices->insert(indices->end(), triangle.begin(), triangle.end());

    osg::ref_ptr geometry = new osg::Geometry;
    geometry->setUseDisplayList(false);
    geometry->setUseVertexBufferObjects(true);
    geometry->setVertexArray(positions);
    geometry->setNormalArray(normals, osg::Array::BIND_PER_VERTEX);
    geometry->setColorArray(paints, osg::Array::BIND_PER_VERTEX);
    geometry->setTexCoordArray(0, spreads);
    geometry->addPrimitiveSet(indices);
    return geometry;
}

/// OpenSceneGraph takes the eye's position from this one in doubles, so the floats that remain are small.
osg::ref_ptr<osg::MatrixTransform> placed(osg::Node* node, const osg::Matrixd& matrix, osg::StateSet* material) {
    osg::ref_ptr transform = new osg::MatrixTransform(matrix);
    transform->addChild(node);
    transform->setStateSet(material);
    return transform;
}

osg::ref_ptr<osg::Node> load_model(const std::filesystem::path& file) {
    std::string cause = "there is no such file";
    if (std::error_code ignored; std::filesystem::is_regular_file(file, ignored)) {
        osgDB::ReaderWriter::ReadResult result = osgDB::Registry::instance()->readNode(file.string(), nullptr);
        if (result.validNode() && result.getNode()->getBound().valid())
            return result.getNode();
        cause = result.validNode() ? "it holds no shape" : "it is damaged, or OpenSceneGraph does not read its format";
    }
    const std::string message = fmt::format("cannot load the model, so a placeholder is drawn: {}", cause);
    fmt::print(stderr, "{}\n", to_string(Diagnostic{Severity::warning, {file.string()}, message}));
    return nullptr;
}

} // namespace

osg::ref_ptr<osg::Texture2D> texture_of(const Picture& picture) {
    return texture_of(picture.width(), picture.height(), GL_RGBA, &picture.at(0, 0));
}

Materials::Materials(osg::State& state)
    : painted(material(state, "surface", "PAINTED", 1)), terrain(material(state, "surface", "TERRAIN", 2)),
      model(material(state, "surface", "MODEL", 1)), sky(material(state, "sky", "SKY", 3)) {
    painted->setMode(GL_CULL_FACE, osg::StateAttribute::ON);
    terrain->setMode(GL_CULL_FACE, osg::StateAttribute::ON);
    sky->setAttribute(new osg::Depth(osg::Depth::LEQUAL, 0, 1, false));
    // For models that bring no material or texture of their own.
    osg::ref_ptr white = new osg::Material;
    white->setDiffuse(osg::Material::FRONT_AND_BACK, {1, 1, 1, 1});
    model->setAttribute(white);
    model->setTextureAttribute(0, texture_of(Picture(1, 1, {{255, 255, 255}})));
}

osg::ref_ptr<osg::Node> NodeMaker::node_of(const Part& part) {
    if (const auto* terrain = std::get_if<TerrainPart>(&part))
        return terrain_node(*terrain);
    if (const auto* objects = std::get_if<ObjectsPart>(&part))
        return objects_node(objects->objects);
    return node_of(std::get<RoadPart>(part).mesh);
}

osg::ref_ptr<osg::MatrixTransform> NodeMaker::node_of(const Mesh& mesh) const {
    return placed(mesh.triangles.empty() ? nullptr : geometry_of(mesh), osg::Matrixd::translate(to_osg(mesh.origin)),
                  materials_.painted);
}

osg::ref_ptr<osg::Node> NodeMaker::sky() const {
    osg::ref_ptr screen = osg::createTexturedQuadGeometry({-1, -1, 0}, {2, 0, 0}, {0, 2, 0});
    screen->setCullingActive(false);
    screen->setStateSet(materials_.sky);
    return screen;
}

osg::ref_ptr<osg::Node> NodeMaker::terrain_node(const TerrainPart& part) const {
    const CoverMap& cover = part.cover;
    const auto in_texture = [&](float at) {
        return static_cast<float>((0.5 + (cover.side - 1) * (at / cover.size)) / cover.side);
    };
    osg::ref_ptr coordinates = new osg::Vec2Array;
    for (const Vertex& vertex : part.mesh.vertices)
        coordinates->push_back({in_texture(vertex.position[0]), in_texture(vertex.position[1])});
    const osg::ref_ptr geometry = geometry_of(part.mesh);
    geometry->setTexCoordArray(0, coordinates);
    geometry->getOrCreateStateSet()->setTextureAttribute(
        0, texture_of(cover.side, cover.side, GL_RGB, cover.texels.data()));
    return placed(geometry, osg::Matrixd::translate(to_osg(part.mesh.origin)), materials_.terrain);
}

osg::ref_ptr<osg::Node> NodeMaker::objects_node(const TileObjects& objects) {
    osg::ref_ptr group = new osg::Group;
    group->addChild(node_of(objects.mesh));
    for (const SceneryObject& object : objects.models)
        group->addChild(model_node(object));
    for (const SceneryObject& sign : objects.signs)
        group->addChild(sign_node(sign));
    return group;
}

osg::ref_ptr<osg::Node> NodeMaker::model_node(const SceneryObject& object) {
    const auto [model, is_new] = models_.try_emplace(model_file(object));
    if (is_new)
        model->second = load_model(model->first);
    if (!model->second)
        return node_of(object_mesh(object));
    const osg::Matrixd turn = osg::Matrixd::rotate(object.heading, osg::Z_AXIS);
    return placed(model->second, turn * osg::Matrixd::translate(to_osg(object.position)), materials_.model);
}

osg::ref_ptr<osg::Node> NodeMaker::sign_node(const SceneryObject& sign) const {
    const std::array<Vec3, 4> face = sign_face(sign);
    const osg::ref_ptr quad =
        osg::createTexturedQuadGeometry({}, to_osg(face[1] - face[0]), to_osg(face[3] - face[0]), 0, 1, 1, 0);
    const osg::ref_ptr texture = texture_of(sign_picture(font_, sign.placed ? sign.placed->text : ""));
    texture->setFilter(osg::Texture::MIN_FILTER, osg::Texture::LINEAR_MIPMAP_LINEAR);
    quad->getOrCreateStateSet()->setTextureAttribute(0, texture);
    quad->getOrCreateStateSet()->setMode(GL_CULL_FACE, osg::StateAttribute::ON);
    return placed(quad, osg::Matrixd::translate(to_osg(face[0])), materials_.model);
}

} // namespace roadloom
