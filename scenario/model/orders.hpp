// Orders of items. In a balanced Latin square (Williams, 1949), each stands once in each place, and after each other.
#pragma once

#include "base/key.hpp"

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <vector>

namespace roadloom {

/// An odd size needs twice the rows.
inline std::size_t williams_rows(std::size_t size) {
    return size % 2 == 0 || size == 1 ? size : 2 * size;
}

/// `row` counts from 0, and wraps round.
inline std::vector<std::size_t> williams_order(std::size_t size, std::uint64_t row) {
    row %= williams_rows(size);
    std::vector<std::size_t> order;
    for (std::size_t column = 0; column < size; ++column) {
        const std::size_t first_row = column % 2 == 1 ? (column + 1) / 2 : size - column / 2; // 0, 1, n-1, 2, ...
        order.push_back((first_row + row) % size);
    }
    if (row >= size)
        std::ranges::reverse(order);
    return order;
}

inline std::vector<std::size_t> plain_order(std::size_t size) {
    std::vector<std::size_t> order(size);
    std::iota(order.begin(), order.end(), 0);
    return order;
}

inline std::vector<std::size_t> shuffled_order(std::size_t size, Key key) {
    std::vector<std::size_t> order = plain_order(size);
    for (std::size_t left = size; left > 1; --left)
        std::swap(order[left - 1], order[key.with(left).below(left)]);
    return order;
}

} // namespace roadloom
