#include "service/console/preview_renderer.hpp"

#include "base/scratch_folder.hpp"
#include "base/text_file.hpp"

#include <sys/resource.h>
#include <unistd.h>

namespace roadloom {

std::string PreviewRenderer::picture_of(const Frame& frame) {
    std::unique_lock lock(mutex_);
    order_ = decltype(order_)([&frame](std::optional<OffscreenRenderer>& offscreen) {
        if (offscreen)
            offscreen->forget();
        else
            offscreen.emplace(ViewOptions{
                .width = 480, .height = 270, .quality = Quality::low, .rig = {.speedometer = Speedometer::none}});
        offscreen->draw(frame);
        const ScratchFolder folder;
        offscreen->save(folder / "picture.png");
        return read_bytes(folder / "picture.png");
    });
    std::future<std::string> picture = order_.get_future();
    if (!thread_.joinable())
        thread_ = std::jthread([this](const std::stop_token& stop) { work(stop); });
    lock.unlock();
    ordered_.notify_one();
    return picture.get();
}

void PreviewRenderer::work(const std::stop_token& stop) {
    setpriority(PRIO_PROCESS, static_cast<id_t>(gettid()), 19); // the threads that draw take it over
    std::optional<OffscreenRenderer> offscreen;
    for (std::unique_lock lock(mutex_); ordered_.wait(lock, stop, [&] { return order_.valid(); });)
        std::exchange(order_, {})(offscreen);
}

} // namespace roadloom
