#include "instantiation/scenery/scenery.hpp"

#include "instantiation/ground/ground.hpp"
#include "instantiation/scenery/claims.hpp"
#include "instantiation/scenery/over_tunnels.hpp"
#include "instantiation/scenery/signature.hpp"

#include <fmt/format.h>

#include <map>
#include <utility>

namespace roadloom {
namespace {

constexpr std::size_t sweep_interval = 16; // new stretches between two sweeps for unused ones
constexpr double slope_reserve = 2;        // by which the ground under an object may be steeper than at its centre
constexpr double trunk_radius = 0.5;       // m, at most

/// Nothing where the ground is too steep. It asks only about the centre, as the rim may lie out of view.
std::optional<SceneryObject> seated(const Claim& claim, Ground& ground) {
    const GroundSample sample = ground.at(claim.outline.centre);
    const double slope = norm(sample.normal.plan()) / sample.normal.z;
    SceneryObject object = claim.object;
    if (object.placed == nullptr && slope > object.look.kind->steepest)
        return std::nullopt;
    object.position.z = sample.z;
    object.slope = -sample.normal.plan() / sample.normal.z;
    object.base_depth =
        (slope + slope_reserve) * (is_tree(object.look.kind->shape) ? trunk_radius : claim.outline.outer_radius());
    return pierces_tunnel(object, claim.outline.outer_radius(), ground) ? std::nullopt : std::optional(object);
}

/// What has been worked out for one stretch, or an area.
struct Entry {
    Outline land;
    bool used = true; ///< since the last sweep

    Key cover_signature;
    std::optional<RoadCover> cover;

    std::uint64_t roads_revision = 0; ///< at which `roads` was last found true
    Key roads;
    Claims claims;

    Key batch_signature;
    std::shared_ptr<const SceneryBatch> batch;
};

} // namespace

std::string SceneryObject::id() const {
    return fmt::format("{}:{}", piece, number);
}

struct Scenery::State {
    Ground ground;
    std::uint64_t roads_revision = 1;
    std::map<std::pair<PieceId, std::size_t>, Entry> entries;
    std::size_t added_since_sweep = 0;

    explicit State(World first) : ground(std::move(first)) {}

    const World& world() const { return ground.world(); }

    /// Forgets the stretches that were not needed lately. No Entry may be held meanwhile.
    void sweep() {
        if (added_since_sweep < sweep_interval)
            return;
        added_since_sweep = 0;
        std::erase_if(entries,
                      [](const auto& each) { return !each.second.used && each.second.batch.use_count() <= 1; });
        for (auto& [name, entry] : entries)
            entry.used = false;
    }

    Entry& entry_of(const LaidStretch& stretch) {
        const auto [found, is_new] = entries.try_emplace({stretch.piece().id, stretch.index});
        if (is_new) {
            found->second.land = land_of(stretch.piece(), stretch.index);
            ++added_since_sweep;
        }
        found->second.used = true;
        return found->second;
    }

    /// Nearest first, as those are the likeliest to turn an object down.
    std::vector<const RoadCover*> covers_of(std::span<const LaidStretch> stretches, Vec2 near) {
        std::vector<const RoadCover*> covers;
        for (const LaidStretch& stretch : stretches) {
            Entry& entry = entry_of(stretch);
            const Key signature = signature_of_roads(world(), {&stretch, 1});
            if (std::exchange(entry.cover_signature, signature) != signature)
                entry.cover.emplace(stretch);
            covers.push_back(&*entry.cover);
        }
        std::ranges::sort(covers, {}, [&](const RoadCover* cover) { return cover->bounds.distance_to(near); });
        return covers;
    }

    /// The entry with its claims up to date.
    Entry& claimed(const LaidStretch& stretch) {
        Entry& entry = entry_of(stretch);
        if (std::exchange(entry.roads_revision, roads_revision) == roads_revision)
            return entry;
        const std::vector<LaidStretch> around = stretches_reaching(world(), entry.land);
        if (const Key roads = signature_of_roads(world(), around); std::exchange(entry.roads, roads) != roads)
            entry.claims = claims_of(stretch, covers_of(around, entry.land.centre));
        return entry;
    }

    /// The other stretches whose objects may overlap this one's.
    std::vector<const Entry*> rivals_of(const Entry& own) {
        std::vector<const Entry*> rivals;
        for (const LaidStretch& other : stretches_reaching(world(), own.land))
            if (&entry_of(other) != &own && overlap(entry_of(other).land, own.land))
                rivals.push_back(&claimed(other));
        return rivals;
    }

    /// An object gives way to a higher claim whether or not that one stays, so no chain of influence runs on.
    std::vector<SceneryObject> settle(const Entry& own) {
        const std::vector<const Entry*> rivals = rivals_of(own);
        std::vector<SceneryObject> objects;
        for (const Claim& claim : own.claims.claims) {
            const auto outranks = [&](const Entry* rival) {
                return overlap(claim.outline, rival->land) && rival->claims.taken.blocks(claim.outline, claim.rank);
            };
            if (own.claims.taken.blocks(claim.outline, claim.rank + 1) || std::ranges::any_of(rivals, outranks))
                continue;
            if (const auto object = seated(claim, ground))
                objects.push_back(*object);
        }
        objects.shrink_to_fit();
        return objects;
    }

    std::shared_ptr<const SceneryBatch> batch(const LaidStretch& stretch) {
        Entry& entry = claimed(stretch);
        const Key signature =
            signature_of_far_ground(*world().far_ground, entry.land, roads_revision).with(entry.roads.bits());
        if (std::exchange(entry.batch_signature, signature) != signature) {
            SceneryBatch fresh{stretch.laid->piece, stretch.index, settle(entry)};
            if (!entry.batch || entry.batch->objects != fresh.objects)
                entry.batch = std::make_shared<const SceneryBatch>(std::move(fresh));
        }
        return entry.batch;
    }
};

Scenery::Scenery(World world) : state_(std::make_unique<State>(std::move(world))) {}
Scenery::Scenery(Scenery&&) noexcept = default;
Scenery& Scenery::operator=(Scenery&&) noexcept = default;
Scenery::~Scenery() = default;

void Scenery::set_world(const World& world) {
    if (world.pieces != state_->world().pieces) {
        ++state_->roads_revision;
        std::erase_if(state_->entries, [&](const auto& each) { return world.find(each.first.first) == nullptr; });
    }
    state_->ground.set_world(world);
}

std::shared_ptr<const SceneryBatch> Scenery::batch(PieceId piece, std::size_t stretch) {
    const LaidPiece* laid = state_->world().find(piece);
    if (laid == nullptr || stretch >= laid->piece->stretch_count())
        return nullptr;
    state_->sweep();
    return state_->batch({laid, stretch});
}

std::vector<std::shared_ptr<const SceneryBatch>> Scenery::batches_near(Vec2 centre, double radius) {
    state_->sweep();
    std::vector<std::shared_ptr<const SceneryBatch>> batches;
    for (const LaidStretch& stretch : stretches_reaching(state_->world(), Outline::disc(centre, radius)))
        if (state_->entry_of(stretch).land.distance_to(centre) <= radius)
            batches.push_back(state_->batch(stretch));
    return batches;
}

std::vector<SceneryObject> Scenery::objects_within(Vec2 centre, double radius) {
    std::vector<SceneryObject> found;
    for (const auto& batch : batches_near(centre, radius))
        for (const SceneryObject& object : batch->objects)
            if (distance(object.position.plan(), centre) <= radius)
                found.push_back(object);
    return found;
}

} // namespace roadloom
