// The choice of a device.
#pragma once

#include <optional>
#include <string>

namespace roadloom::traffic {

enum class Backend { automatic, cpu, cuda };

/// Nothing where there is a CUDA device to use.
std::optional<std::string> why_not_cuda();

/// From this many vehicles on, a card was measured as faster than a CPU of 16 cores. docs/performance.md has the table.
inline constexpr std::size_t vehicles_for_a_card = 200'000;

/// `cpu` or `cuda`, for that many vehicles. Throws InputError where CUDA is asked for and cannot be had.
Backend settle_backend(Backend wanted, std::size_t vehicles = 0);

} // namespace roadloom::traffic
