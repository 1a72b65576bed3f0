// The devices that people can walk on.
#pragma once

#include "traffic_gpu/pedestrians/kernels/square.hpp"
#include "traffic_gpu/pedestrians/kernels/walkways.hpp"

#include <memory>

namespace roadloom::traffic {

/// 0 threads suit the machine.
std::unique_ptr<WalkingEngine> cpu_walking(unsigned threads = 0);
std::unique_ptr<Square> cpu_square(const SquareSetup& setup, unsigned threads = 0);

std::unique_ptr<WalkingEngine> cuda_walking();
std::unique_ptr<Square> cuda_square(const SquareSetup& setup);

/// Only the tests build these.
std::unique_ptr<WalkingEngine> thrust_host_walking();
std::unique_ptr<Square> thrust_host_square(const SquareSetup& setup);

} // namespace roadloom::traffic
