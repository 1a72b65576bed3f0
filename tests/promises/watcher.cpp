#include "tests/promises/watcher.hpp"

namespace roadloom::promises {
namespace {

constexpr double look_spacing = 100; // m driven between looks at all that is in view
constexpr double line_length = 3;    // m of ground that each step walks along

} // namespace

Watcher::Watcher(const Frame& first, bool with_objects) : ground_(first.world) {
    if (with_objects)
        scenery_.emplace(first.world);
    look_around({first.driver.position.plan(), first.visibility}, Key());
}

void Watcher::look(const Frame& frame) {
    const View view{frame.driver.position.plan(), frame.visibility};
    const Key key = Key(frame.step);
    // All that is seen is a function of the world, so nothing can change while that is the same.
    if (frame.world.pieces != ground_.world().pieces || frame.world.far_ground != ground_.world().far_ground)
        compare_worlds(frame.world, view, key);
    if (distance(view.eye, looked_from_) >= look_spacing)
        look_around(view, key);

    const View around = frame.step % 2 == 0 ? view : View{view.eye, 40};
    const Vec2 from = around.any_point(key);
    check_ground_along(ground_, from, from + line_length * direction(key.with("heading").between(-pi, pi)), found_);
    if (frame.world.find(frame.driver_road.piece) == nullptr)
        found_.add("the driver's road is gone", view.eye);
}

void Watcher::compare_worlds(const World& world, View view, Key key) {
    const World before = ground_.world();
    Ground old_ground(before);
    ground_.set_world(world);
    check_same_ground(old_ground, ground_, view, key, found_);
    if (world.pieces != before.pieces) {
        check_same_roads(before, world, view, found_);
        check_joins(world, view, found_);
    }
    if (scenery_) {
        const std::vector<SceneryObject> old_objects = scenery_->objects_within(view.eye, view.radius);
        scenery_->set_world(world);
        check_same_objects(old_objects, scenery_->objects_within(view.eye, view.radius), found_);
    }
}

void Watcher::look_around(View view, Key key) {
    looked_from_ = view.eye;
    check_joins(ground_.world(), view, found_);
    check_ground_by_roads(ground_, view, key, found_);
    check_no_collisions(ground_.world(), view, found_);
}

} // namespace roadloom::promises
