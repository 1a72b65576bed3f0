// The only source that includes Boost.Geometry, which is slow to compile.
#include "landscape/footprint.hpp"

#define BOOST_ALLOW_DEPRECATED_HEADERS // Boost 1.74 includes some itself
#include <boost/geometry/algorithms/intersects.hpp>
#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/geometries/point.hpp>
#include <boost/geometry/index/rtree.hpp>
#include <boost/geometry/strategies/strategies.hpp>
#include <boost/iterator/function_output_iterator.hpp>

#include <vector>

namespace roadloom {
namespace {

namespace geometry = boost::geometry;
using Point = geometry::model::point<double, 2, geometry::cs::cartesian>;
using Box = geometry::model::box<Point>;
using Entry = std::pair<Box, std::size_t>;

Box bounds(const Footprint& footprint) {
    const Vec2 half{footprint.extent({1, 0}), footprint.extent({0, 1})};
    const Vec2 low = footprint.centre - half;
    const Vec2 high = footprint.centre + half;
    return {{low.x, low.y}, {high.x, high.y}};
}

} // namespace

struct FootprintIndex::Tree {
    struct Claim {
        Footprint footprint;
        std::uint64_t rank = 0;
    };

    geometry::index::rtree<Entry, geometry::index::linear<16>> boxes;
    std::vector<Claim> claims;
};

FootprintIndex::FootprintIndex() : tree_(std::make_unique<Tree>()) {}
FootprintIndex::FootprintIndex(FootprintIndex&&) noexcept = default;
FootprintIndex& FootprintIndex::operator=(FootprintIndex&&) noexcept = default;
FootprintIndex::~FootprintIndex() = default;

void FootprintIndex::insert(const Footprint& footprint, std::uint64_t rank) {
    tree_->boxes.insert({bounds(footprint), tree_->claims.size()});
    tree_->claims.push_back({footprint, rank});
}

bool FootprintIndex::blocks(const Footprint& footprint, std::uint64_t rank) const {
    bool blocked = false;
    const auto consider = [&](const Entry& entry) {
        const Tree::Claim& claim = tree_->claims[entry.second];
        blocked = blocked || (claim.rank >= rank && overlap(claim.footprint, footprint));
    };
    tree_->boxes.query(geometry::index::intersects(bounds(footprint)), boost::make_function_output_iterator(consider));
    return blocked;
}

} // namespace roadloom
