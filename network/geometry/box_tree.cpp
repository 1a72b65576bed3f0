#include "network/geometry/box_tree.hpp"

#include "base/assert.hpp"

// Boost.Geometry is slow to compile, so no header includes it.
#define BOOST_ALLOW_DEPRECATED_HEADERS // Boost 1.74 includes some itself
#include <boost/geometry/algorithms/equals.hpp>
#include <boost/geometry/algorithms/intersects.hpp>
#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/geometries/point.hpp>
#include <boost/geometry/index/rtree.hpp>
#include <boost/geometry/strategies/strategies.hpp>
#include <boost/iterator/function_output_iterator.hpp>

namespace roadloom {
namespace {

using TreePoint = boost::geometry::model::point<double, 2, boost::geometry::cs::cartesian>;
using TreeBox = boost::geometry::model::box<TreePoint>;
using TreeEntry = std::pair<TreeBox, std::uint32_t>;

TreeBox tree_box(const Box& box) {
    return {{box.x.low, box.y.low}, {box.x.high, box.y.high}};
}

} // namespace

struct BoxTree::Tree {
    boost::geometry::index::rtree<TreeEntry, boost::geometry::index::linear<8>> entries;
};

BoxTree::BoxTree(std::span<const Box> boxes) {
    std::vector<TreeEntry> entries;
    entries.reserve(boxes.size());
    for (const Box& box : boxes)
        entries.emplace_back(tree_box(box), static_cast<std::uint32_t>(entries.size()));
    tree_ = std::make_shared<const Tree>(Tree{{entries.begin(), entries.end()}});
}

void BoxTree::find(const Box& box, std::vector<std::uint32_t>& found) const {
    found.clear();
    if (!tree_)
        return;
    tree_->entries.query(
        boost::geometry::index::intersects(tree_box(box)),
        boost::make_function_output_iterator([&](const TreeEntry& entry) { found.push_back(entry.second); }));
    std::ranges::sort(found);
}

struct BoxIndex::Tree {
    boost::geometry::index::rtree<std::pair<TreeBox, std::uint64_t>, boost::geometry::index::linear<16>> entries;
};

BoxIndex::BoxIndex() : tree_(std::make_unique<Tree>()) {}
BoxIndex::BoxIndex(const BoxIndex& other) : tree_(std::make_unique<Tree>(*other.tree_)) {}
BoxIndex::BoxIndex(BoxIndex&&) noexcept = default;
BoxIndex& BoxIndex::operator=(BoxIndex&&) noexcept = default;
BoxIndex::~BoxIndex() = default;

void BoxIndex::insert(const Box& box, std::uint64_t id) {
    tree_->entries.insert({tree_box(box), id});
}

void BoxIndex::remove(const Box& box, std::uint64_t id) {
    const std::size_t removed = tree_->entries.remove(std::pair(tree_box(box), id));
    ROADLOOM_ASSERT(removed == 1);
}

void BoxIndex::find(const Box& box, std::vector<std::uint64_t>& found) const {
    found.clear();
    tree_->entries.query(
        boost::geometry::index::intersects(tree_box(box)),
        boost::make_function_output_iterator([&](const auto& entry) { found.push_back(entry.second); }));
}

} // namespace roadloom
