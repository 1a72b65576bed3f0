// The devices that vehicles can run on.
#pragma once

#include "traffic_gpu/device/backend.hpp"
#include "traffic_gpu/device/vector_width.hpp"
#include "traffic_gpu/vehicles/kernels/engine.hpp"

#include <memory>

namespace roadloom::traffic {

/// 0 threads suit the machine.
std::unique_ptr<Engine> cpu_engine(unsigned threads = 0, VectorWidth width = widest_vectors());

std::unique_ptr<Engine> cuda_engine();

/// The CUDA back end's source on Thrust's host system. Only the tests build it.
std::unique_ptr<Engine> thrust_host_engine();

} // namespace roadloom::traffic
