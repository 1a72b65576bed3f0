// Meshes as binary glTF, whose y is up and whose z points south.
#pragma once

#include "instantiation/mesh/cover_map.hpp"

#include <memory>
#include <string>

namespace roadloom {

/// Each node goes into a group, which is made when it is first named.
class GlbFile {
public:
    GlbFile();
    ~GlbFile();

    /// In its vertices' colours. An empty mesh is left out.
    void add_mesh(const std::string& group, const std::string& name, const Mesh& mesh);
    /// A tile's terrain, in the colours of its cover.
    void add_terrain(const std::string& group, const std::string& name, const Mesh& mesh, const CoverMap& cover);
    /// A node without a mesh, whose x axis points along the heading.
    void add_marker(const std::string& group, const std::string& name, const Placement& place);

    /// Throws InputError where they would be more than the format holds.
    std::string bytes() const;

private:
    struct State;
    std::unique_ptr<State> state_;
};

} // namespace roadloom
