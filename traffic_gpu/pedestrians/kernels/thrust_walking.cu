// Compiled by nvcc for CUDA, and by the C++ compiler for Thrust's host system.
#include "traffic_gpu/device/thrust_device.hpp"
#include "traffic_gpu/pedestrians/kernels/square_passes.hpp"
#include "traffic_gpu/pedestrians/kernels/walking_backends.hpp"
#include "traffic_gpu/pedestrians/kernels/walking_passes.hpp"

namespace roadloom::traffic {

#ifdef __CUDACC__
std::unique_ptr<WalkingEngine> cuda_walking() {
#else
std::unique_ptr<WalkingEngine> thrust_host_walking() {
#endif
    return std::make_unique<DeviceWalking<ThrustDevice>>();
}

#ifdef __CUDACC__
std::unique_ptr<Square> cuda_square(const SquareSetup& setup) {
#else
std::unique_ptr<Square> thrust_host_square(const SquareSetup& setup) {
#endif
    return std::make_unique<DeviceSquare<ThrustDevice>>(setup);
}

} // namespace roadloom::traffic
