// The fuzz targets. Each gives any bytes to a reader, and then uses what was read as the product would.
// It returns whether the reader took them. Any exception that leaves it is a finding.
#pragma once

#include <stdexcept>
#include <string>
#include <vector>

namespace roadloom::fuzz {

bool scenario(std::string_view bytes);
bool expression(std::string_view bytes);
bool opendrive(std::string_view bytes);
/// It also plays some seconds.
bool openscenario(std::string_view bytes);
/// The first byte picks the kind of packet.
bool packets(std::string_view bytes);
/// Sound ones of each kind.
std::vector<std::string> packet_seeds();

inline void require(bool holds, const char* promise) {
    if (!holds)
        throw std::logic_error(promise);
}

} // namespace roadloom::fuzz
