#pragma once

#include "instantiation/frame.hpp"
#include "instantiation/mesh/view_meshes.hpp"
#include "roadloom.h"

#include <deque>
#include <map>

namespace roadloom::c_api {

/// A moving view's meshes, as changes in the C API's form.
class MeshFeed {
public:
    /// 0 threads suit the machine.
    explicit MeshFeed(unsigned threads);

    /// It points into the feed, until the next call.
    roadloom_mesh_changes update(const Frame& frame);

private:
    struct Arrays {
        std::string name;
        std::vector<roadloom_vertex> vertices;
        std::vector<std::uint32_t> indices;
        std::vector<std::uint8_t> texture;
    };

    void add_part(const RoadPart& road);
    void add_part(const TilePart& tile);
    void add_signs(const std::vector<SignBoard>& boards);
    void add_mesh(roadloom_mesh_kind kind, const Mesh& mesh, std::string name = "", const CoverMap* cover = nullptr);

    ViewMeshes meshes_;
    /// The ids of each part's meshes: the first, and the one after the last.
    std::map<std::shared_ptr<const Part>, std::pair<std::uint64_t, std::uint64_t>> given_;
    std::uint64_t next_id_ = 1;
    std::deque<Arrays> arrays_;
    std::vector<roadloom_mesh> added_;
    std::vector<std::uint64_t> removed_;
    std::vector<roadloom_signal> signals_;
};

} // namespace roadloom::c_api
