// Sets of numbers, as sorted ranges that lie apart.
#pragma once

#include "base/range.hpp"

#include <vector>

namespace roadloom {

std::vector<Range> without(const std::vector<Range>& set, Range removed);
std::vector<Range> with(const std::vector<Range>& set, Range added);

/// Whether all of `range` is in the set.
bool covers(const std::vector<Range>& set, Range range);
/// Whether any of `range` is in the set.
bool meets(const std::vector<Range>& set, Range range);

/// The range that is nearest to a value. The set is not empty.
Range nearest_range(const std::vector<Range>& set, double value);

} // namespace roadloom
