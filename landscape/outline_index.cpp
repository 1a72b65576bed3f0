// Boost.Geometry is slow to compile, so no header includes it.
#include "landscape/outline.hpp"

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
using Bounds = geometry::model::box<Point>;
using Entry = std::pair<Bounds, std::size_t>;

Bounds bounds(const Outline& outline) {
    const Vec2 half{outline.extent({1, 0}), outline.extent({0, 1})};
    const Vec2 low = outline.centre - half;
    const Vec2 high = outline.centre + half;
    return {{low.x, low.y}, {high.x, high.y}};
}

} // namespace

struct OutlineIndex::Tree {
    struct Claim {
        Outline outline;
        std::uint64_t rank = 0;
    };

    geometry::index::rtree<Entry, geometry::index::linear<16>> boxes;
    std::vector<Claim> claims;
};

OutlineIndex::OutlineIndex() : tree_(std::make_unique<Tree>()) {}
OutlineIndex::OutlineIndex(OutlineIndex&&) noexcept = default;
OutlineIndex& OutlineIndex::operator=(OutlineIndex&&) noexcept = default;
OutlineIndex::~OutlineIndex() = default;

void OutlineIndex::insert(const Outline& outline, std::uint64_t rank) {
    tree_->boxes.insert({bounds(outline), tree_->claims.size()});
    tree_->claims.push_back({outline, rank});
}

bool OutlineIndex::blocks(const Outline& outline, std::uint64_t rank) const {
    bool blocked = false;
    const auto consider = [&](const Entry& entry) {
        const Tree::Claim& claim = tree_->claims[entry.second];
        blocked = blocked || (claim.rank >= rank && overlap(claim.outline, outline));
    };
    tree_->boxes.query(geometry::index::intersects(bounds(outline)), boost::make_function_output_iterator(consider));
    return blocked;
}

} // namespace roadloom
