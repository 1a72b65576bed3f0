#include "network/geometry/box_tree.hpp"

#define BOOST_ALLOW_DEPRECATED_HEADERS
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

} // namespace roadloom
