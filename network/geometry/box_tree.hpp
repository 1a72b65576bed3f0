#pragma once

#include "base/range.hpp"
#include "base/vector.hpp"

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

namespace roadloom {

/// A rectangle along the axes, m. It starts out empty.
struct Box {
    Range x{HUGE_VAL, -HUGE_VAL};
    Range y{HUGE_VAL, -HUGE_VAL};

    static Box at(Vec2 point) { return {{point.x, point.x}, {point.y, point.y}}; }
    Box including(Vec2 point) const { return {x.including(point.x), y.including(point.y)}; }
    Box including(const Box& other) const { return including(other.low()).including(other.high()); }
    Box widened(double margin) const { return {x.widened(margin), y.widened(margin)}; }
    Vec2 low() const { return {x.low, y.low}; }
    Vec2 high() const { return {x.high, y.high}; }
    Vec2 middle() const { return {x.middle(), y.middle()}; }
    double distance_to(Vec2 point) const { return distance(point, {x.clamp(point.x), y.clamp(point.y)}); }
};

/// Finds the boxes that overlap a box. Immutable, so safe to share between threads.
class BoxTree {
public:
    BoxTree() = default;
    explicit BoxTree(std::span<const Box> boxes);

    /// Replaces `found` by their indices, in rising order.
    void find(const Box& box, std::vector<std::uint32_t>& found) const;

private:
    struct Tree;
    std::shared_ptr<const Tree> tree_;
};

/// The same for boxes that come and go, each under an id.
class BoxIndex {
public:
    BoxIndex();
    BoxIndex(const BoxIndex& other);
    BoxIndex(BoxIndex&&) noexcept;
    BoxIndex& operator=(BoxIndex&&) noexcept;
    ~BoxIndex();

    void insert(const Box& box, std::uint64_t id);
    void remove(const Box& box, std::uint64_t id);
    /// Replaces `found` by the ids of the boxes that overlap this one, in no order.
    void find(const Box& box, std::vector<std::uint64_t>& found) const;

private:
    struct Tree;
    std::unique_ptr<Tree> tree_;
};

} // namespace roadloom
