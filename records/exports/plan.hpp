#pragma once

#include "records/exports/excerpt.hpp"
#include "records/exports/self_overlaps.hpp"

namespace roadloom {

/// An SVG drawing with north up and one unit to the metre: lanes, markings, names, open ports, the driver's way
/// and the overlaps.
std::string plan_text(const Excerpt& excerpt, std::span<const SelfOverlap> overlaps);

} // namespace roadloom
