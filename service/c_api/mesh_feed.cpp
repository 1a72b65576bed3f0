#include "service/c_api/mesh_feed.hpp"

#include "instantiation/roadside/signals.hpp"
#include "records/exports/plain_shapes.hpp"
#include "service/c_api/open_drive.hpp"

namespace roadloom::c_api {
namespace {

constexpr Detail feed_detail{.cells = 20, .texels = 128, .object_bias = 1};
constexpr double feed_margin = 100; // m around the view, so that a renderer may be a little late

} // namespace

MeshFeed::MeshFeed(unsigned threads)
    : meshes_(feed_detail, threads > 0 ? threads : std::max(std::thread::hardware_concurrency() / 2, 1U)) {}

roadloom_mesh_changes MeshFeed::update(const Frame& frame) {
    const Parts parts =
        meshes_.update(frame.world, {frame.driver.position.plan(), frame.visibility + feed_margin}, frame.signs);
    arrays_.clear();
    added_.clear();
    removed_.clear();
    signals_.clear();
    auto before = std::exchange(given_, {});
    for (const auto& part : parts) {
        if (auto known = before.extract(part)) {
            given_.insert(std::move(known));
        } else {
            const std::uint64_t first = next_id_;
            std::visit([this](const auto& each) { add_part(each); }, *part);
            given_[part] = {first, next_id_};
        }
        if (const auto* road = std::get_if<RoadPart>(part.get()))
            for (const SignalHead& head : road->signals) {
                const Aspect aspect = head.lit(frame.signals);
                signals_.push_back({point_of(head.position), head.heading, aspect.red, aspect.amber, aspect.green});
            }
    }
    for (const auto& [part, ids] : before)
        for (std::uint64_t id = ids.first; id < ids.second; ++id)
            removed_.push_back(id);
    return {added_.data(), added_.size(), removed_.data(), removed_.size(), signals_.data(), signals_.size()};
}

void MeshFeed::add_part(const RoadPart& road) {
    add_mesh(ROADLOOM_ROAD, road.mesh);
    add_signs(road.signs);
}

void MeshFeed::add_part(const TilePart& tile) {
    add_mesh(ROADLOOM_TERRAIN, tile.mesh, "", &tile.cover);
    add_mesh(ROADLOOM_BUILDINGS, tile.objects.mesh);
    add_mesh(ROADLOOM_PLANTS, plain_plants(tile.objects, tile.mesh.origin));
    add_signs(tile.objects.signs);
    for (const SceneryObject& model : tile.objects.models) {
        add_mesh(ROADLOOM_MODEL, {model.position}, model_of(model)->file.string());
        added_.back().heading = model.heading;
    }
}

void MeshFeed::add_signs(const std::vector<SignBoard>& boards) {
    for (const SignBoard& board : boards)
        add_mesh(ROADLOOM_SIGN, plain_sign(board), sign_name(board.sign));
}

void MeshFeed::add_mesh(roadloom_mesh_kind kind, const Mesh& mesh, std::string name, const CoverMap* cover) {
    if (mesh.triangles.empty() && kind != ROADLOOM_MODEL)
        return;
    Arrays& arrays = arrays_.emplace_back(Arrays{std::move(name)});
    for (const Vertex& vertex : mesh.vertices) {
        const auto [x, y, z] = vertex.position;
        const Colour colour = vertex.paint.colour;
        arrays.vertices.push_back(
            {{x, y, z},
             {vertex.normal[0], vertex.normal[1], vertex.normal[2]},
             {cover != nullptr ? cover->share_at(x) : 0, cover != nullptr ? cover->share_at(y) : 0},
             {colour.red, colour.green, colour.blue},
             static_cast<std::uint8_t>(vertex.paint.layer)});
    }
    for (const auto& triangle : mesh.triangles)
        arrays.indices.insert(arrays.indices.end(), triangle.begin(), triangle.end());
    if (cover != nullptr)
        for (const CoverMap::Texel& texel : cover->texels)
            arrays.texture.insert(arrays.texture.end(), {texel.colour.red, texel.colour.green, texel.colour.blue});
    added_.push_back({next_id_++, kind, arrays.name.c_str(), point_of(mesh.origin), 0, arrays.vertices.data(),
                      arrays.vertices.size(), arrays.indices.data(), arrays.indices.size(), arrays.texture.data(),
                      cover != nullptr ? static_cast<std::size_t>(cover->side) : 0});
}

} // namespace roadloom::c_api
