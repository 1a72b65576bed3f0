#include "instantiation/mesh/mesh.hpp"
#include "tests/support/catch.hpp"

namespace roadloom {

TEST_CASE("A face with corners that coincide is kept, as on a hipped roof") {
    Mesh mesh;
    add_face(mesh, {{0, 0, 0}, {4, 0, 0}, {4, 0, 0}, {3, 2, 0}, {1, 2, 0}, {0, 0, 0}}, {});
    REQUIRE(mesh.triangles.size() == 4);
    CHECK(mesh.vertices.front().normal == std::array{0.0F, 0.0F, 1.0F});
}

} // namespace roadloom
