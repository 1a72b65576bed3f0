#include "base/diagnostic.hpp"
#include "traffic_gpu/device/backend.hpp"
#include "traffic_gpu/device/cpu_device.hpp"
#include "traffic_gpu/flocks/kernels/device_flocks.hpp"

namespace roadloom::traffic {

#ifndef ROADLOOM_HAS_CUDA
std::unique_ptr<Flocks> cuda_flocks() {
    throw InputError(*why_not_cuda());
}
#endif

std::unique_ptr<Flocks> cpu_flocks(unsigned threads, VectorWidth width) {
    return std::make_unique<DeviceFlocks<CpuDevice>>(threads, width);
}

} // namespace roadloom::traffic
