// Compiled by nvcc for CUDA, and by the C++ compiler for Thrust's host system.
#include "traffic_gpu/backends/backends.hpp"
#include "traffic_gpu/device/thrust_device.hpp"
#include "traffic_gpu/device_engine.hpp"
#include "traffic_gpu/walking/square_passes.hpp"
#include "traffic_gpu/walking/walking_backends.hpp"
#include "traffic_gpu/walking/walking_passes.hpp"

namespace roadloom::traffic {

#ifdef __CUDACC__
std::optional<std::string> why_not_cuda() {
    int devices = 0;
    const cudaError_t error = cudaGetDeviceCount(&devices);
    // Having no driver at all is reported as having one that is too old.
    if (error == cudaErrorInsufficientDriver)
        return "there is no NVIDIA driver, or it is too old for CUDA " + std::to_string(CUDART_VERSION / 1000);
    if (error != cudaSuccess || devices == 0)
        return std::string("no CUDA device was found (") + cudaGetErrorString(error) + ")";
    try {
        ThrustDevice::Buffer<Index> probe;
        probe.grow(1, none);
    } catch (const std::exception& failure) {
        return std::string("the device runs none of this build's kernels (") + failure.what() + ")";
    }
    return std::nullopt;
}

std::unique_ptr<Engine> cuda_engine() {
    return std::make_unique<DeviceEngine<ThrustDevice>>();
}

std::unique_ptr<WalkingEngine> cuda_walking() {
    return std::make_unique<DeviceWalking<ThrustDevice>>();
}

std::unique_ptr<Square> cuda_square(const SquareSetup& setup) {
    return std::make_unique<DeviceSquare<ThrustDevice>>(setup);
}
#else
std::unique_ptr<Engine> thrust_host_engine() {
    return std::make_unique<DeviceEngine<ThrustDevice>>();
}

std::unique_ptr<WalkingEngine> thrust_host_walking() {
    return std::make_unique<DeviceWalking<ThrustDevice>>();
}

std::unique_ptr<Square> thrust_host_square(const SquareSetup& setup) {
    return std::make_unique<DeviceSquare<ThrustDevice>>(setup);
}
#endif

} // namespace roadloom::traffic
