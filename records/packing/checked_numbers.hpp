// Numbers from packed data, which may be damaged. Both throw a std::exception for one that nothing would have packed.
#pragma once

#include "base/range.hpp"
#include "records/formats/json.hpp"

#include <concepts>

namespace roadloom {

/// The library would also convert a fraction, however large.
template <std::integral Whole = std::uint64_t>
Whole checked_whole(const Json& json) {
    if (!json.is_number_integer())
        throw std::out_of_range("a packed number is not whole");
    return json.get<Whole>();
}

inline double checked_real(double value, Range range = {-1e9, 1e9}) {
    if (!range.contains(value))
        throw std::out_of_range("a packed number is out of its range");
    return value;
}

} // namespace roadloom
