// The devices that traffic can run on.
#pragma once

#include "traffic_gpu/device/vector_width.hpp"
#include "traffic_gpu/engine.hpp"

#include <memory>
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

/// 0 threads suit the machine.
std::unique_ptr<Engine> cpu_engine(unsigned threads = 0, VectorWidth width = widest_vectors());

std::unique_ptr<Engine> cuda_engine();

/// The CUDA back end's source on Thrust's host system. Only the tests build it.
std::unique_ptr<Engine> thrust_host_engine();

} // namespace roadloom::traffic
