// Compiled by nvcc for CUDA, and by the C++ compiler for Thrust's host system.
#include "traffic_gpu/device/thrust_device.hpp"
#include "traffic_gpu/flocks/kernels/device_flocks.hpp"

namespace roadloom::traffic {

#ifdef __CUDACC__
std::unique_ptr<Flocks> cuda_flocks() {
#else
std::unique_ptr<Flocks> thrust_host_flocks() {
#endif
    return std::make_unique<DeviceFlocks<ThrustDevice>>();
}

} // namespace roadloom::traffic
