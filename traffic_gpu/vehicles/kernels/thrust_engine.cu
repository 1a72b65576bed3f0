// Compiled by nvcc for CUDA, and by the C++ compiler for Thrust's host system.
#include "traffic_gpu/device/thrust_device.hpp"
#include "traffic_gpu/vehicles/kernels/device_engine.hpp"
#include "traffic_gpu/vehicles/kernels/engines.hpp"

namespace roadloom::traffic {

#ifdef __CUDACC__
std::unique_ptr<Engine> cuda_engine() {
#else
std::unique_ptr<Engine> thrust_host_engine() {
#endif
    return std::make_unique<DeviceEngine<ThrustDevice>>();
}

} // namespace roadloom::traffic
