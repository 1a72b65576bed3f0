#include "osg_viewer/art/car_mesh.hpp"

#include "instantiation/frame.hpp"

namespace roadloom {

Mesh car_mesh() {
    constexpr Paint body{{170, 36, 34}};
    constexpr Paint glass{{40, 52, 66}};
    constexpr Paint rubber{{28, 28, 30}};
    constexpr Paint head_lamp{{250, 248, 225}, Layer::base, Finish::lamp};
    constexpr Paint tail_lamp{{220, 30, 24}, Layer::base, Finish::lamp};
    constexpr double x = car::length / 2;
    constexpr double y = car::width / 2;

    Mesh mesh;
    add_box(mesh, {}, {-x, -y, 0.22}, {x, y, 0.42}, rubber);
    add_box(mesh, {}, {-x, -y, 0.42}, {x, y, 0.92}, body, {0.08, 0.05});
    add_box(mesh, {}, {-1.75, -0.82, 0.92}, {1.05, 0.82, 1.4}, glass, {0.55, 0.16});
    add_box(mesh, {}, {-1.2, -0.66, 1.4}, {0.5, 0.66, 1.45}, body, {0.08, 0.05});
    for (const double side : {-1.0, 1.0}) {
        for (const double axle : {-car::wheelbase / 2, car::wheelbase / 2})
            add_box(mesh, {{axle, side * (y - 0.1), 0}, 0}, {-0.32, -0.12, 0}, {0.32, 0.12, 0.64}, rubber, {0.1, 0});
        add_box(mesh, {{x - 0.05, side * 0.6, 0.68}, 0}, {-0.05, -0.2, 0}, {0.05, 0.2, 0.14}, head_lamp);
        add_box(mesh, {{0.05 - x, side * 0.6, 0.68}, 0}, {-0.05, -0.2, 0}, {0.05, 0.2, 0.14}, tail_lamp);
    }
    return mesh;
}

} // namespace roadloom
