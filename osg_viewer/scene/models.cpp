#include "osg_viewer/scene/models.hpp"

#include "base/text.hpp"

#include <assimp/Importer.hpp>
#include <assimp/MemoryIOWrapper.h>
#include <assimp/postprocess.h>
#include <assimp/scene.h>
#include <fmt/format.h>
#include <osgDB/Registry>

#include <sstream>

namespace roadloom {
namespace {

void warn(const std::filesystem::path& file, const std::string& message) {
    fmt::print(stderr, "{}\n", to_string(Diagnostic{Severity::warning, {file.string()}, message}));
}

/// Model files have y up.
Vec3 upright(const aiVector3D& a) {
    return {a.x, -a.z, a.y};
}

/// Null where the model has no such part.
const std::string* part_of(const Model& model, std::string_view name) {
    const auto found = model.parts.find((model.file.parent_path() / replaced(name, "\\", "/")).lexically_normal());
    return found != model.parts.end() ? found->second.get() : nullptr;
}

/// Gives Assimp the parts that were read with the scenario, and nothing from the disk.
class ModelParts final : public Assimp::IOSystem {
public:
    explicit ModelParts(const Model& model) : model_(model) {}

    bool Exists(const char* name) const override { return part_of(model_, name) != nullptr; }
    char getOsSeparator() const override { return '/'; }
    Assimp::IOStream* Open(const char* name, const char* /*mode*/) override {
        const std::string* bytes = part_of(model_, name);
        return bytes != nullptr
                   ? new Assimp::MemoryIOStream(reinterpret_cast<const std::uint8_t*>(bytes->data()), bytes->size())
                   : nullptr;
    }
    void Close(Assimp::IOStream* stream) override { delete stream; }

private:
    const Model& model_;
};

osg::ref_ptr<osg::Image> decode_image(const std::string& format, const std::string& bytes) {
    osgDB::ReaderWriter* reader = osgDB::Registry::instance()->getReaderWriterForExtension(lower_case(format));
    std::istringstream stream(bytes);
    return reader != nullptr ? reader->readImage(stream).getImage() : nullptr;
}

osg::ref_ptr<osg::Image> read_image(const aiScene& scene, const aiString& name, const Model& model) {
    if (const aiTexture* embedded = scene.GetEmbeddedTexture(name.C_Str()))
        return embedded->mHeight == 0
                   ? decode_image(embedded->achFormatHint,
                                  {reinterpret_cast<const char*>(embedded->pcData), embedded->mWidth})
                   : nullptr;
    const std::string file = replaced(name.C_Str(), "%20", " ");
    const std::string* bytes = part_of(model, file);
    return bytes != nullptr ? decode_image(file.substr(file.rfind('.') + 1), *bytes) : nullptr;
}

osg::ref_ptr<osg::StateSet> texture_states(const aiScene& scene, const aiMaterial& material, const Model& model) {
    aiString name;
    if (material.GetTexture(aiTextureType_DIFFUSE, 0, &name) != AI_SUCCESS)
        return nullptr;
    const osg::ref_ptr image = read_image(scene, name, model);
    if (!image) {
        warn(model.file,
             fmt::format("cannot load the texture {}, so the model is drawn without it", in_quotes(name.C_Str())));
        return nullptr;
    }
    osg::ref_ptr texture = new osg::Texture2D(image);
    texture->setResizeNonPowerOfTwoHint(false);
    texture->setWrap(osg::Texture::WRAP_S, osg::Texture::REPEAT);
    texture->setWrap(osg::Texture::WRAP_T, osg::Texture::REPEAT);
    osg::ref_ptr states = new osg::StateSet;
    states->setTextureAttribute(unit::own, texture);
    return states;
}

osg::ref_ptr<Batch> batch_of(const aiScene& scene, const aiMesh& source, const Model& model) {
    const aiMaterial& material = *scene.mMaterials[source.mMaterialIndex];
    aiColor4D base(1, 1, 1, 1);
    const bool is_linear = material.Get(AI_MATKEY_BASE_COLOR, base) == AI_SUCCESS; // as glTF's colours are
    if (!is_linear)
        material.Get(AI_MATKEY_COLOR_DIFFUSE, base);
    const auto shown = [&](float value) { return is_linear ? std::pow(value, 1 / 2.2F) : value; };

    Mesh mesh;
    osg::ref_ptr colours = new osg::Vec4Array;
    osg::ref_ptr in_map = new osg::Vec2Array;
    for (unsigned index = 0; index < source.mNumVertices; ++index) {
        mesh.add_vertex(upright(source.mVertices[index]),
                        source.HasNormals() ? upright(source.mNormals[index]) : Vec3{}, {});
        const aiColor4D own = source.HasVertexColors(0) ? source.mColors[0][index] : aiColor4D(1, 1, 1, 1);
        colours->push_back({shown(base.r * own.r), shown(base.g * own.g), shown(base.b * own.b), 1});
        const aiVector3D at = source.HasTextureCoords(0) ? source.mTextureCoords[0][index] : aiVector3D();
        in_map->push_back({at.x, at.y});
    }
    for (const aiFace& face : std::span(source.mFaces, source.mNumFaces))
        if (face.mNumIndices == 3)
            mesh.triangles.push_back({face.mIndices[0], face.mIndices[1], face.mIndices[2]});
    if (mesh.triangles.empty())
        return nullptr;
    osg::ref_ptr batch = new Batch(texture_states(scene, material, model), mask::caster);
    fill_shape(*batch, mesh);
    batch->setColorArray(colours, osg::Array::BIND_PER_VERTEX);
    batch->setTexCoordArray(0, in_map);
    return batch;
}

osg::ref_ptr<Batch> placeholder() {
    Mesh box;
    add_box(box, {}, {-1, -1, -1}, {1, 1, 2}, {});
    const std::vector colours(box.vertices.size(), to_osg(Colour{220, 60, 200}));
    osg::ref_ptr batch = new Batch(nullptr, mask::caster);
    fill_shape(*batch, box);
    batch->setColorArray(new osg::Vec4Array(colours.begin(), colours.end()), osg::Array::BIND_PER_VERTEX);
    return batch;
}

std::vector<osg::ref_ptr<Batch>> load(const Model& model, std::string_view is_drawn) {
    Assimp::Importer importer;
    importer.SetIOHandler(new ModelParts(model));
    const bool exists = !model.parts.empty();
    constexpr unsigned steps = aiProcess_ValidateDataStructure | aiProcess_Triangulate | aiProcess_GenNormals |
                               aiProcess_JoinIdenticalVertices | aiProcess_PreTransformVertices;
    const aiScene* scene = exists ? importer.ReadFile(model.file.string(), steps) : nullptr;
    std::vector<osg::ref_ptr<Batch>> batches;
    for (unsigned index = 0; scene != nullptr && index < scene->mNumMeshes; ++index)
        if (auto batch = batch_of(*scene, *scene->mMeshes[index], model))
            batches.push_back(batch);
    if (!batches.empty())
        return batches;
    warn(model.file, fmt::format("cannot load the model, so {} is drawn: {}", is_drawn,
                                 !exists            ? "there is no such file"
                                 : scene != nullptr ? "it holds no triangle"
                                                    : fmt::format("it is damaged, or of an unknown format ({})",
                                                                  importer.GetErrorString())));
    return {};
}

} // namespace

Models::Loaded& Models::loaded(const Model& model, std::string_view is_drawn) {
    const auto [found, is_new] = loaded_.try_emplace(model.file);
    Loaded& known = found->second;
    if (is_new || !have_same_bytes(known.parts, model.parts))
        known = {.shapes = load(model, is_drawn)};
    known.parts = model.parts;
    return known;
}

osg::ref_ptr<osg::Node> Models::node_of(const Model& model, std::span<const SceneryObject> objects, Vec3 origin) {
    const Loaded& known = loaded(model, "a placeholder");
    return instances_of(known.shapes.empty() ? std::vector{placeholder()} : known.shapes, objects, origin);
}

osg::ref_ptr<osg::Node> Models::centred(const Model& model) {
    if (model.parts.empty())
        return nullptr;
    Loaded& known = loaded(model, "the usual shape");
    if (!known.centred && !known.shapes.empty()) {
        osg::BoundingBox box;
        for (const osg::ref_ptr<Batch>& shape : known.shapes)
            box.expandBy(shape->getBoundingBox());
        const SceneryObject object{.position = {-box.center().x(), -box.center().y(), 0}};
        known.centred = instances_of(known.shapes, std::span(&object, 1), {});
    }
    return known.centred;
}

osg::ref_ptr<osg::Node> Models::instances_of(std::span<const osg::ref_ptr<Batch>> parts,
                                             std::span<const SceneryObject> objects, Vec3 origin) const {
    osg::ref_ptr places = new osg::Vec4Array;
    osg::ref_ptr shapes = new osg::Vec4Array;
    for (const SceneryObject& object : objects) {
        places->push_back(osg::Vec4d(to_osg(object.position - origin), 0));
        shapes->push_back(osg::Vec4d(std::cos(object.heading), std::sin(object.heading), 1, 1));
    }
    osg::ref_ptr group = new osg::Group;
    group->setStateSet(materials_.model);
    for (const osg::ref_ptr<Batch>& shape : parts) {
        osg::ref_ptr batch = new Batch(shape->getStateSet(), mask::caster);
        // These come first, so that they get a buffer of their own and not the shared one.
        batch->setVertexAttribArray(instance_attributes[0], places, osg::Array::BIND_PER_VERTEX);
        batch->setVertexAttribArray(instance_attributes[1], shapes, osg::Array::BIND_PER_VERTEX);
        batch->setVertexArray(shape->getVertexArray());
        batch->setNormalArray(shape->getNormalArray());
        batch->setColorArray(shape->getColorArray());
        batch->setTexCoordArray(0, shape->getTexCoordArray(0));
        const auto& indices = static_cast<const osg::DrawElementsUInt&>(*shape->getPrimitiveSet(0));
        batch->addPrimitiveSet(new osg::DrawElementsUInt(GL_TRIANGLES, indices.size(), &indices.front(),
                                                         static_cast<int>(objects.size())));

        const float radius = shape->getBound().center().length() + shape->getBound().radius();
        for (const SceneryObject& object : objects) {
            const osg::Vec3f middle = to_osg(object.position - origin);
            batch->include({middle - osg::Vec3f(radius, radius, radius), middle + osg::Vec3f(radius, radius, radius)});
        }
        group->addChild(batch);
    }
    return group;
}

void Models::add_to(osg::Group& node, std::span<const PlacedModel> models, Vec3 origin) {
    std::map<std::filesystem::path, std::pair<const Model*, std::vector<SceneryObject>>> by_file;
    for (const auto& [model, position, heading] : models) {
        by_file[model->file].first = model.get();
        by_file[model->file].second.push_back({.position = position, .heading = heading});
    }
    for (const auto& [file, alike] : by_file)
        node.addChild(node_of(*alike.first, alike.second, origin));
}

} // namespace roadloom
