#include "scenario/compile/steps.hpp"

namespace roadloom {

void compile_obstacles(const NodeDescription& description, Node& node, Compilation& state) {
    const auto* described = std::get_if<CourseDescription>(&description.shape);
    if (described == nullptr)
        return;
    auto& course = std::get<Course>(node.shape);
    for (const ObjectDescription& each : described->objects) {
        ObjectSpec object = each.spec;
        object.s = checked_s(each.s, course.length, "the course", state);
        if (!object.type.empty() && object.type != "sign" && object.type != "model")
            state.catalogue.find_kind(object, each.type.source, node.landscape[object.side].type);
        course.objects.push_back(std::move(object));
    }
}

} // namespace roadloom
