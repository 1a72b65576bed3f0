// The checker finds each kind of violation that it is meant to.
#include "tests/promises/violations.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/scenes.hpp"

using namespace roadloom;
using namespace roadloom::promises;

namespace {

const View view{{250, 0}, 400};

template <typename Change>
World changed(const World& world, Change change) {
    std::vector<LaidPiece> pieces = *world.pieces;
    change(pieces);
    return {std::make_shared<const std::vector<LaidPiece>>(pieces), world.far_ground};
}

/// A junction whose first piece is changed.
template <typename Change>
World with_first_piece(Change change) {
    return changed(scenes::first_frame(scenes::junction("crossroads")).world, [&](auto& pieces) {
        Piece piece = *pieces[0].piece;
        change(piece);
        pieces[0].piece = std::make_shared<const Piece>(piece);
    });
}

std::string first_of(const Violations& found) {
    return found.list().empty() ? "" : found.list().front();
}

} // namespace

TEST_CASE("The checker sees a road, its ground and its objects change") {
    const World whole = scenes::first_frame(scenes::hairpin).world;
    const World cut = changed(whole, [](auto& pieces) { pieces[0].standing = {{0, 290}}; });
    Violations roads;
    Violations heights;
    Violations objects;
    check_same_roads(whole, cut, view, roads);
    CHECK_THAT(first_of(roads), contains("road vanished"));
    Ground before(whole);
    Ground after(cut);
    check_same_ground(before, after, view, Key(1), heights);
    CHECK_THAT(first_of(heights), contains("ground changed"));
    check_same_objects(Scenery(whole).objects_within(view.eye, view.radius),
                       Scenery(cut).objects_within(view.eye, view.radius), objects);
    CHECK_THAT(first_of(objects), contains("object"));
}

TEST_CASE("The checker sees a join that is 2 mm open") {
    Violations found;
    check_joins(with_first_piece([](Piece& piece) { piece.ports[end_port].position.y += 0.002; }), view, found);
    CHECK_THAT(first_of(found), contains("open join"));
}

TEST_CASE("The checker sees a step in the ground") {
    Ground ground(with_first_piece([](Piece& piece) { piece.placement = Placement({0, 0, 0.05}, 0); }));
    Violations found;
    check_ground_along(ground, {298.3, 1}, {302, 1}, found);
    CHECK_THAT(first_of(found), contains("step in the ground"));
}

TEST_CASE("The checker sees roads collide") {
    const World world = changed(scenes::first_frame(scenes::hairpin).world, [](auto& pieces) {
        Piece copy = *pieces[0].piece;
        copy.id = 2;
        copy.placement = Placement({0, 3, 4}, 0);
        pieces.push_back(pieces[0]);
        pieces[1].piece = std::make_shared<const Piece>(copy);
    });
    Violations found;
    check_no_collisions(world, view, found);
    CHECK_THAT(first_of(found), contains("roads collide"));
}
