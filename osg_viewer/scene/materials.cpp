#include "osg_viewer/scene/materials.hpp"

#include "base/data_folder.hpp"
#include "base/text_file.hpp"
#include "osg_viewer/art/finishes.hpp"
#include "osg_viewer/art/plant_atlas.hpp"

#include <fmt/format.h>
#include <osg/BlendFunc>
#include <osg/Depth>
#include <osg/Multisample>
#include <osg/PolygonMode>
#include <osg/Texture2DArray>
#include <osg/VertexAttribDivisor>

#include <cstring>
#include <future>

namespace roadloom {
namespace {

osg::ref_ptr<osg::Image> image_of(int width, int height, const void* rgba) {
    osg::ref_ptr image = new osg::Image;
    image->allocateImage(width, height, 1, GL_RGBA, GL_UNSIGNED_BYTE);
    image->setInternalTextureFormat(GL_RGBA8);
    std::memcpy(image->data(), rgba, image->getTotalSizeInBytes());
    return image;
}

void set_wrap(osg::Texture& texture, osg::Texture::WrapMode mode) {
    texture.setWrap(osg::Texture::WRAP_S, mode);
    texture.setWrap(osg::Texture::WRAP_T, mode);
}

osg::ref_ptr<osg::Texture> finish_textures() {
    osg::ref_ptr texture = new osg::Texture2DArray;
    texture->setTextureSize(finish_pixels, finish_pixels, finish_count);
    for (int layer = 0; layer < finish_count; ++layer)
        texture->setImage(layer,
                          image_of(finish_pixels, finish_pixels, &finish_picture(static_cast<Finish>(layer)).at(0, 0)));
    set_wrap(*texture, osg::Texture::REPEAT);
    return texture;
}

/// For tree.vert: position and shade, normal, and the place in the atlas.
osg::ref_ptr<osg::Texture> tree_shapes() {
    osg::ref_ptr image = new osg::Image;
    image->allocateImage(most_cards * 4 * 3, tree_count, 1, GL_RGBA, GL_FLOAT);
    image->setInternalTextureFormat(GL_RGBA32F_ARB);
    std::memset(image->data(), 0, image->getTotalSizeInBytes());
    for (int tree = 0; tree < tree_count; ++tree) {
        auto* texel = reinterpret_cast<osg::Vec4f*>(image->data(0, tree));
        for (const Card& card : grow_tree(tree))
            for (const auto [x, y] : std::array<Vec2, 4>{{{-1, -1}, {1, -1}, {1, 1}, {-1, 1}}}) {
                const double inside = card.foliage == Foliage::bark ? 0.35 : 0.5; // bark has no clear border
                *texel++ = osg::Vec4d(to_osg(card.corner(x, y)), card.shade);
                *texel++ = osg::Vec4d(to_osg(card.normal), 0);
                *texel++ = osg::Vec4d((static_cast<int>(card.foliage) + 0.5 + inside * x) / atlas::columns,
                                      (atlas::foliage_row + 0.5 + inside * y) / atlas::rows, 0, 0);
            }
    }
    osg::ref_ptr texture = new osg::Texture2D(image);
    texture->setResizeNonPowerOfTwoHint(false);
    texture->setFilter(osg::Texture::MIN_FILTER, osg::Texture::NEAREST);
    texture->setFilter(osg::Texture::MAG_FILTER, osg::Texture::NEAREST);
    return texture;
}

osg::ref_ptr<osg::Shader> shader_of(osg::Shader::Type type, const std::string& name) {
    const auto source = [](const std::string& file) { return read_bytes(data_folder() / "shaders" / file); };
    const bool is_vertex = type == osg::Shader::VERTEX;
    const std::string ending = is_vertex ? ".vert" : ".frag";
    std::string text = fmt::format("#version 330 compatibility\n#define BETWEEN {}\n#define ATLAS_CELLS vec2({}, {})\n",
                                   is_vertex ? "out" : "in", atlas::columns, atlas::rows);
    for (const auto& [constant, value] : {std::pair{"SIDE_ROW", atlas::side_row},
                                          {"TOP_ROW", atlas::top_row},
                                          {"TUFT_ROW", atlas::tuft_row},
                                          {"GRASS", static_cast<int>(Finish::grass)},
                                          {"SOIL", static_cast<int>(Finish::soil)},
                                          {"REFLECTOR", static_cast<int>(Finish::reflector)},
                                          {"LAMP", static_cast<int>(Finish::lamp)}})
        text += fmt::format("#define {} {}.0\n", constant, value);
    text += source("common.glsl") + source("common" + ending);
    if (name == "walker" || name == "bird")
        text += source("figure.glsl");
    return new osg::Shader(type, text + source(name + ending));
}

/// Later bins are drawn later. Within one the nearest comes first, so that fewer hidden pixels are shaded.
Materials::States material(osg::State& state, const std::string& vertex, const std::string& fragment, int bin) {
    osg::ref_ptr program = new osg::Program;
    program->addShader(shader_of(osg::Shader::VERTEX, vertex));
    program->addShader(shader_of(osg::Shader::FRAGMENT, fragment));
    for (std::size_t index = 0;
         const char* name : {"instance_place", "instance_shape", "instance_colour", "instance_trim"})
        program->addBindAttribLocation(name, instance_attributes.at(index++));
    program->compileGLObjects(state);
    if (!program->getPCP(state)->isLinked())
        throw DisplayError(fmt::format("the shader '{}' does not compile on this OpenGL driver", vertex));
    osg::ref_ptr states = new osg::StateSet;
    states->setAttribute(program);
    states->setRenderBinDetails(bin, "SORT_FRONT_TO_BACK");
    return states;
}

} // namespace

void set_define(osg::StateSet& states, const char* name, bool is_defined) {
    if (is_defined)
        states.setDefine(name);
    else
        states.removeDefine(name);
}

osg::ref_ptr<osg::Texture2D> texture_of(int width, int height, const void* rgba) {
    osg::ref_ptr texture = new osg::Texture2D(image_of(width, height, rgba));
    texture->setResizeNonPowerOfTwoHint(false);
    texture->setUnRefImageDataAfterApply(true);
    set_wrap(*texture, osg::Texture::CLAMP_TO_EDGE);
    return texture;
}

osg::ref_ptr<osg::Texture2D> texture_of(const Picture& picture) {
    return texture_of(picture.width(), picture.height(), &picture.at(0, 0));
}

Materials::Materials(osg::State& state, Quality quality, bool is_software)
    : shared(new osg::StateSet), anisotropy(quality == Quality::low || is_software ? 1 : 16) {
    auto atlas_picture = std::async(std::launch::async, plant_atlas);
    surface = material(state, "surface", "surface", 1);
    model = material(state, "model", "model", 1);
    vehicle = material(state, "vehicle", "vehicle", 1);
    walker = material(state, "walker", "figure", 1);
    bird = material(state, "bird", "figure", 1);
    sign = material(state, "sign", "sign", 1);
    terrain = material(state, "terrain", "terrain", 2);
    tree = material(state, "tree", "plant", 2);
    card = material(state, "card", "plant", 2);
    sky = material(state, "sky", "sky", 4);
    marking = material(state, "marking", "marking", 5);
    lamp = material(state, "lamp", "lamp", 6);

    shared->setMode(GL_DEPTH_TEST, osg::StateAttribute::ON);
    for (const States& states : {surface, terrain, vehicle, walker, bird})
        states->setMode(GL_CULL_FACE, osg::StateAttribute::ON);
    for (const States& states : {sky, marking, lamp})
        states->setAttribute(new osg::Depth(osg::Depth::LEQUAL, 0, 1, false));
    sky->setMode(GL_DEPTH_CLAMP, osg::StateAttribute::ON);
    for (const States& states : {marking, lamp})
        states->setAttributeAndModes(new osg::BlendFunc);
    for (const States& states : {tree, card, model, sign})
        states->setMode(GL_SAMPLE_ALPHA_TO_COVERAGE_ARB,
                        quality != Quality::low ? osg::StateAttribute::ON : osg::StateAttribute::OFF);
    for (const States& states : {tree, model, vehicle, walker, bird})
        for (const unsigned attribute : instance_attributes)
            states->setAttribute(new osg::VertexAttribDivisor(attribute, 1));

    const osg::ref_ptr finishes = finish_textures();
    finishes->setMaxAnisotropy(anisotropy);
    const osg::ref_ptr sky_map = texture_of(cloud_picture());
    set_wrap(*sky_map, osg::Texture::REPEAT);
    const osg::ref_ptr plants = texture_of(atlas_picture.get());
    plants->setMinLOD(0);
    plants->setMaxLOD(6); // further down, the cells would run into each other
    if (quality == Quality::low)
        for (osg::Texture* texture : std::initializer_list<osg::Texture*>{finishes, plants})
            texture->setFilter(osg::Texture::MIN_FILTER, osg::Texture::LINEAR_MIPMAP_NEAREST);
    const auto share = [&](const char* name, int its_unit, osg::Texture* texture) {
        shared->setTextureAttribute(its_unit, texture);
        set_uniform(*shared, name, its_unit);
    };
    share("own_map", unit::own, texture_of(Picture(1, 1, {{255, 255, 255}})));
    share("finishes", unit::finishes, finishes);
    share("plant_atlas", unit::plants, plants);
    share("tree_shapes", unit::trees, tree_shapes());
    share("cloud_map", unit::clouds, sky_map);
    set_uniform(*shared, "near_shadows", unit::shadows);
    set_uniform(*shared, "far_shadows", unit::shadows + 1);
    set_uniform(*shared, "fade", osg::Vec2f(0, 1));
}

void Materials::set_wireframe(bool on) const {
    if (on == (terrain->getAttribute(osg::StateAttribute::POLYGONMODE) != nullptr))
        return;
    for (const States& states : {surface, terrain}) {
        if (on)
            states->setAttribute(new osg::PolygonMode(osg::PolygonMode::FRONT_AND_BACK, osg::PolygonMode::LINE));
        else
            states->removeAttribute(osg::StateAttribute::POLYGONMODE);
    }
}

} // namespace roadloom
