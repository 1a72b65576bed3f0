// The structures that carry signs over a road.
#pragma once

#include "instantiation/mesh/furniture_mesh.hpp"

namespace roadloom {

/// Legs and a beam, just behind the post's plane. The post has a span.
void add_overhead_frame(Mesh& mesh, const SignPost& post);

/// With their first faces.
void add_gantries(RoadPart& part, const LaidPiece& laid, std::size_t stretch);

/// In place of what the part's gantries show.
void show_faces(RoadPart& part, const LaidPiece& laid, std::size_t stretch, SignFaces faces);

} // namespace roadloom
