#include "records/exports/glb_file.hpp"

#include "base/diagnostic.hpp"

#include <png.h>
#include <tiny_gltf.h>

#include <map>
#include <sstream>

namespace roadloom {
namespace {

constexpr std::size_t most_glb_bytes = 2'000'000'000;

using Triple = std::array<float, 3>;

template <typename T>
std::array<T, 3> y_up(T east, T north, T up) {
    return {east, up, -north};
}

/// m. Other engines have no order for surfaces in one plane, so all but the asphalt move off it.
float lift_of(Layer layer) {
    constexpr std::array lifts{0.0F, -0.01F, -0.005F, 0.0F, 0.005F};
    return lifts.at(static_cast<std::size_t>(layer));
}

std::uint16_t linear(std::uint8_t srgb) {
    const double share = srgb / 255.0;
    return static_cast<std::uint16_t>(
        std::lround(65535 * (share <= 0.04045 ? share / 12.92 : std::pow((share + 0.055) / 1.055, 2.4))));
}

std::vector<unsigned char> png_of(const CoverMap& cover) {
    std::vector<Colour> pixels;
    pixels.reserve(cover.texels.size());
    for (const CoverMap::Texel& texel : cover.texels)
        pixels.push_back(texel.colour);
    const auto side = static_cast<png_uint_32>(cover.side);
    png_image image{.version = PNG_IMAGE_VERSION, .width = side, .height = side, .format = PNG_FORMAT_RGB};
    std::vector<unsigned char> bytes(4 * pixels.size() + 1024);
    png_alloc_size_t size = bytes.size();
    if (png_image_write_to_memory(&image, bytes.data(), &size, 0, pixels.data(), 0, nullptr) == 0)
        throw std::runtime_error(image.message);
    bytes.resize(size);
    return bytes;
}

} // namespace

struct GlbFile::State {
    tinygltf::Model model;
    std::map<std::string, std::size_t> groups;

    template <typename T>
    static int last_of(const std::vector<T>& list) {
        return static_cast<int>(list.size()) - 1;
    }

    template <typename T>
    int add_view(const std::vector<T>& items, int target) {
        std::vector<unsigned char>& data = model.buffers[0].data;
        const auto* first = reinterpret_cast<const unsigned char*>(items.data());
        tinygltf::BufferView& view = model.bufferViews.emplace_back();
        view.buffer = 0;
        view.byteOffset = (data.size() + 3) / 4 * 4;
        view.byteLength = items.size() * sizeof(T);
        view.target = target;
        if (view.byteOffset + view.byteLength > most_glb_bytes)
            throw InputError("the scene is larger than the 2 GB that a .glb file may be; export a shorter route");
        data.resize(view.byteOffset);
        data.insert(data.end(), first, first + view.byteLength);
        return last_of(model.bufferViews);
    }

    template <typename T>
    int add_accessor(const std::vector<T>& items, int type, int component) {
        const int view = add_view(items, type == TINYGLTF_TYPE_SCALAR ? TINYGLTF_TARGET_ELEMENT_ARRAY_BUFFER
                                                                      : TINYGLTF_TARGET_ARRAY_BUFFER);
        tinygltf::Accessor& accessor = model.accessors.emplace_back();
        accessor.bufferView = view;
        accessor.count = items.size();
        accessor.type = type;
        accessor.componentType = component;
        return last_of(model.accessors);
    }

    template <typename Index>
    int add_indices(const Mesh& mesh, int component) {
        std::vector<Index> indices;
        for (const auto& triangle : mesh.triangles)
            for (const std::uint32_t corner : triangle)
                indices.push_back(static_cast<Index>(corner));
        return add_accessor(indices, TINYGLTF_TYPE_SCALAR, component);
    }

    int add_material(const std::string& name) {
        tinygltf::Material& material = model.materials.emplace_back();
        material.name = name;
        material.pbrMetallicRoughness.metallicFactor = 0;
        material.pbrMetallicRoughness.roughnessFactor = 0.9;
        return last_of(model.materials);
    }

    tinygltf::Node& add_node(const std::string& group, const std::string& name, Vec3 origin) {
        const auto [known, is_new] = groups.emplace(group, model.nodes.size());
        if (is_new) {
            model.nodes.emplace_back().name = group;
            model.scenes[0].nodes.push_back(last_of(model.nodes));
        }
        model.nodes[known->second].children.push_back(last_of(model.nodes) + 1);
        tinygltf::Node& node = model.nodes.emplace_back();
        node.name = name;
        const std::array translation = y_up(origin.x, origin.y, origin.z);
        node.translation.assign(translation.begin(), translation.end());
        return node;
    }

    /// With positions, normals and triangles.
    tinygltf::Primitive& add_shape(const std::string& group, const std::string& name, const Mesh& mesh) {
        std::vector<Triple> positions;
        std::vector<Triple> normals;
        std::vector<double> least(3, HUGE_VAL);
        std::vector<double> most(3, -HUGE_VAL);
        for (const Vertex& vertex : mesh.vertices) {
            const auto [x, y, z] = vertex.position;
            positions.push_back(y_up(x, y, z + lift_of(vertex.paint.layer)));
            const auto [east, north, up] = vertex.normal;
            normals.push_back(std::hypot(east, north, up) > 0.5 ? y_up(east, north, up) : Triple{0, 1, 0});
            for (std::size_t axis = 0; axis < 3; ++axis) {
                least[axis] = std::min<double>(least[axis], positions.back().at(axis));
                most[axis] = std::max<double>(most[axis], positions.back().at(axis));
            }
        }
        model.meshes.emplace_back().name = name;
        add_node(group, name, mesh.origin).mesh = last_of(model.meshes);
        tinygltf::Primitive& primitive = model.meshes.back().primitives.emplace_back();
        primitive.mode = TINYGLTF_MODE_TRIANGLES;
        primitive.attributes["POSITION"] = add_accessor(positions, TINYGLTF_TYPE_VEC3, TINYGLTF_COMPONENT_TYPE_FLOAT);
        model.accessors.back().minValues = least;
        model.accessors.back().maxValues = most;
        primitive.attributes["NORMAL"] = add_accessor(normals, TINYGLTF_TYPE_VEC3, TINYGLTF_COMPONENT_TYPE_FLOAT);
        primitive.indices = positions.size() < 0xFFFF
                                ? add_indices<std::uint16_t>(mesh, TINYGLTF_COMPONENT_TYPE_UNSIGNED_SHORT)
                                : add_indices<std::uint32_t>(mesh, TINYGLTF_COMPONENT_TYPE_UNSIGNED_INT);
        return primitive;
    }
};

GlbFile::GlbFile() : state_(std::make_unique<State>()) {
    tinygltf::Model& model = state_->model;
    model.asset.version = "2.0";
    model.asset.generator = "Roadloom";
    model.buffers.emplace_back();
    model.scenes.emplace_back();
    model.defaultScene = 0;
    tinygltf::Sampler& sampler = model.samplers.emplace_back();
    sampler.wrapS = sampler.wrapT = TINYGLTF_TEXTURE_WRAP_CLAMP_TO_EDGE;
    state_->add_material("painted");
}

GlbFile::~GlbFile() = default;

void GlbFile::add_mesh(const std::string& group, const std::string& name, const Mesh& mesh) {
    if (mesh.triangles.empty())
        return;
    tinygltf::Primitive& primitive = state_->add_shape(group, name, mesh);
    std::vector<std::array<std::uint16_t, 4>> colours;
    for (const Vertex& vertex : mesh.vertices) {
        const auto [red, green, blue] = vertex.paint.colour;
        colours.push_back({linear(red), linear(green), linear(blue), 0xFFFF});
    }
    primitive.attributes["COLOR_0"] =
        state_->add_accessor(colours, TINYGLTF_TYPE_VEC4, TINYGLTF_COMPONENT_TYPE_UNSIGNED_SHORT);
    state_->model.accessors.back().normalized = true;
    primitive.material = 0;
}

void GlbFile::add_terrain(const std::string& group, const std::string& name, const Mesh& mesh, const CoverMap& cover) {
    tinygltf::Model& model = state_->model;
    tinygltf::Primitive& primitive = state_->add_shape(group, name, mesh);
    std::vector<std::array<float, 2>> places;
    places.reserve(mesh.vertices.size());
    for (const Vertex& vertex : mesh.vertices)
        places.push_back({cover.share_at(vertex.position[0]), cover.share_at(vertex.position[1])});
    primitive.attributes["TEXCOORD_0"] =
        state_->add_accessor(places, TINYGLTF_TYPE_VEC2, TINYGLTF_COMPONENT_TYPE_FLOAT);

    tinygltf::Image& image = model.images.emplace_back();
    image.mimeType = "image/png";
    image.bufferView = state_->add_view(png_of(cover), 0);
    tinygltf::Texture& texture = model.textures.emplace_back();
    texture.source = State::last_of(model.images);
    texture.sampler = 0;
    primitive.material = state_->add_material(name);
    model.materials.back().pbrMetallicRoughness.baseColorTexture.index = State::last_of(model.textures);
}

void GlbFile::add_marker(const std::string& group, const std::string& name, const Placement& place) {
    state_->add_node(group, name, place.origin()).rotation = {0, std::sin(place.heading() / 2), 0,
                                                              std::cos(place.heading() / 2)};
}

std::string GlbFile::bytes() const {
    std::ostringstream stream;
    tinygltf::TinyGLTF writer;
    writer.SetImageWriter(nullptr, nullptr); // the pictures are encoded already
    if (!writer.WriteGltfSceneToStream(&state_->model, stream, false, true))
        throw std::runtime_error("the scene could not be encoded as glTF");
    return std::move(stream).str();
}

} // namespace roadloom
