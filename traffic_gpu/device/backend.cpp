#include "traffic_gpu/device/backend.hpp"
#include "base/diagnostic.hpp"

namespace roadloom::traffic {

#ifndef ROADLOOM_HAS_CUDA
std::optional<std::string> why_not_cuda() {
    return "this program was built without CUDA, as nvcc was not found or ROADLOOM_CUDA was off";
}
#endif

Backend settle_backend(Backend wanted, std::size_t vehicles) {
    if (wanted == Backend::cpu || (wanted == Backend::automatic && vehicles < vehicles_for_a_card))
        return Backend::cpu;
    const std::optional<std::string> obstacle = why_not_cuda();
    if (obstacle && wanted == Backend::cuda)
        throw InputError("the CUDA back end cannot be used: " + *obstacle + "; --backend cpu needs no device");
    return obstacle ? Backend::cpu : Backend::cuda;
}

} // namespace roadloom::traffic
