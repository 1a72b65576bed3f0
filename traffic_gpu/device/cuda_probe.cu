#include "traffic_gpu/device/backend.hpp"
#include "traffic_gpu/device/thrust_device.hpp"

namespace roadloom::traffic {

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

} // namespace roadloom::traffic
