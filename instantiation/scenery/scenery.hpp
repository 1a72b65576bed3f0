// The objects that stand in a world: proposed by each road's land, kept where they have room, seated on the ground.
#pragma once

#include "instantiation/pieces/world.hpp"
#include "landscape/object_look.hpp"

#include <memory>
#include <string>
#include <vector>

namespace roadloom {

/// Its pointers hold for as long as its piece does.
struct SceneryObject {
    PieceId piece = 0;
    std::uint64_t number = 0; ///< unique in its piece
    /// Kind, size and colours.
    ObjectLook look;
    /// What the experimenter wrote, with a sign's text or a model's file. Null for an automatic object.
    const ObjectSpec* placed = nullptr;
    Vec3 position; ///< m: the middle of its footprint, on the ground
    /// rad, of its length; a roof's ridge runs that way. A sign is read by those who travel that way.
    double heading = 0;
    double radius = 0;     ///< m; this circle lies inside its footprint
    double from_road = 0;  ///< m from the edge of its own road
    double base_depth = 0; ///< m that its trunk or walls must reach below `position` to meet sloping ground
    Vec2 slope{};          ///< of that ground: rise over run along x and y

    /// "piece:number". It never changes, and no other object of the drive has it.
    std::string id() const;
    /// Such as "spruce", "sign" or "model".
    const std::string& type() const { return look.kind->name; }

    friend bool operator==(const SceneryObject&, const SceneryObject&) = default;
};

/// The objects on both sides of one stretch of a course or a map, or at an area's corners. Immutable, and safe to share
/// between threads.
struct SceneryBatch {
    std::shared_ptr<const Piece> piece;
    std::size_t stretch = 0;
    std::vector<SceneryObject> objects; ///< sorted by number
};

/// Answers depend on the world alone. It keeps what it has worked out, so each thread needs its own.
class Scenery {
public:
    explicit Scenery(World world);
    Scenery(Scenery&&) noexcept;
    Scenery& operator=(Scenery&&) noexcept;
    ~Scenery();

    /// Moves on to a later world. Cheap where no road has changed.
    void set_world(const World& world);

    /// Null where the world has no such piece or stretch. The same pointer for as long as the objects stay the
    /// same and the batch stays in use.
    std::shared_ptr<const SceneryBatch> batch(PieceId piece, std::size_t stretch);

    /// Every batch that may have an object within a disc, sorted by piece and stretch.
    std::vector<std::shared_ptr<const SceneryBatch>> batches_near(Vec2 centre, double radius);

    /// The objects whose position lies within a disc, in the order of their batches.
    std::vector<SceneryObject> objects_within(Vec2 centre, double radius);

private:
    struct State;
    std::unique_ptr<State> state_;
};

} // namespace roadloom
