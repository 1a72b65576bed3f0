#include "traffic_gpu/pedestrians/kernels/walking_backends.hpp"

#include "base/diagnostic.hpp"
#include "traffic_gpu/device/backend.hpp"
#include "traffic_gpu/device/cpu_device.hpp"
#include "traffic_gpu/pedestrians/kernels/square_passes.hpp"
#include "traffic_gpu/pedestrians/kernels/walking_passes.hpp"

namespace roadloom::traffic {

std::unique_ptr<WalkingEngine> cpu_walking(unsigned threads) {
    return std::make_unique<DeviceWalking<CpuDevice>>(threads, widest_vectors());
}

std::unique_ptr<Square> cpu_square(const SquareSetup& setup, unsigned threads) {
    return std::make_unique<DeviceSquare<CpuDevice>>(setup, threads, widest_vectors());
}

#ifndef ROADLOOM_HAS_CUDA
std::unique_ptr<WalkingEngine> cuda_walking() {
    throw InputError(*why_not_cuda());
}

std::unique_ptr<Square> cuda_square(const SquareSetup& /*setup*/) {
    throw InputError(*why_not_cuda());
}
#endif

} // namespace roadloom::traffic
