#include "traffic_gpu/vehicles/kernels/engines.hpp"

#include "base/diagnostic.hpp"
#include "traffic_gpu/device/cpu_device.hpp"
#include "traffic_gpu/vehicles/kernels/device_engine.hpp"

namespace roadloom::traffic {

#ifndef ROADLOOM_HAS_CUDA

std::unique_ptr<Engine> cuda_engine() {
    throw InputError(*why_not_cuda());
}
#endif

std::unique_ptr<Engine> cpu_engine(unsigned threads, VectorWidth width) {
    return std::make_unique<DeviceEngine<CpuDevice>>(threads, width);
}

} // namespace roadloom::traffic
