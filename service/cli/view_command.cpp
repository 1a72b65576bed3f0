#include "osg_viewer/presence.hpp"
#include "service/channels/channel_link.hpp"
#include "service/cli/commands.hpp"
#include "service/cli/interruption.hpp"

#include <fmt/format.h>

#include <ostream>

namespace roadloom {
namespace {

constexpr double first_wait = 10; // s

/// One screen, which outlives any number of connections.
class VisualChannel {
public:
    VisualChannel(const ChannelArguments& arguments, std::ostream& notes) : arguments_(arguments), notes_(notes) {
        if (!arguments.frames.empty())
            frame_file_.emplace(arguments.frames);
    }

    /// Until the service ends, or the user does.
    void run(const ServiceAddress& address) {
        for (Clock::time_point heard = Clock::now(); goes_on();) {
            std::optional<ChannelLink> link;
            try {
                link.emplace(address, arguments_.screen.empty() ? "all screens" : arguments_.screen);
                is_lost_ = false;
                return follow(*link);
            } catch (const LinkLost& loss) {
                heard = link ? Clock::now() : heard;
                if (seconds_between(heard, Clock::now()) >= arguments_.wait.value_or(last_ ? HUGE_VAL : first_wait))
                    throw InputError(loss.what());
                if (!std::exchange(is_lost_, true))
                    notes_ << "warning: " << loss.what() << "; trying again\n" << std::flush;
            }
            std::this_thread::sleep_for(std::chrono::milliseconds(250));
            read_keys(nullptr);
        }
    }

    Json finish() {
        window_.reset();
        offscreen_.reset();
        if (last_ && !arguments_.screenshot.empty())
            save_screenshot(*last_, view_, arguments_.screenshot);
        return {{"shown", shown_}, {"dropped", dropped_}, {"step", last_ ? Json(last_->step) : Json()}};
    }

private:
    bool goes_on() const { return !has_quit_ && !interruption_.is_asked_for(); }

    void open(const Rig& served) {
        view_ = arguments_.view.options;
        const Rig rig = arguments_.view.rig.empty() ? served : load_rig(arguments_.view.rig);
        set_rig(view_, arguments_.screen.empty() ? rig : rig.only(arguments_.screen), arguments_.view.has_size);
        view_.has_main_screen = arguments_.screen.empty() || rig.main_screen().name == arguments_.screen;
        view_.title = arguments_.screen.empty() ? "Roadloom" : "Roadloom: " + arguments_.screen;
        if (arguments_.headless)
            offscreen_.emplace(view_, Pace::real_time);
        else
            window_.emplace(view_, nullptr, WindowUse::channel);
    }

    /// Presses go to the link, if there is one.
    std::optional<Controls> read_keys(ChannelLink* link) {
        if (!window_)
            return std::nullopt;
        const Clock::time_point now = Clock::now();
        const WindowInput input =
            window_->poll(last_ ? last_->driver : DriverState{}, seconds_between(std::exchange(polled_, now), now));
        has_quit_ = input.quit;
        if (link != nullptr)
            link->tell(input.presses, input.showings);
        return input.controls;
    }

    void follow(ChannelLink& link) {
        if (!window_ && !offscreen_)
            open(link.rig());
        for (std::uint64_t drive = 0; goes_on();) {
            std::optional<ChannelLink::Delivery> delivery = link.next(read_keys(&link));
            if (!delivery)
                continue;
            if (std::exchange(drive, delivery->drive) != delivery->drive && last_)
                window_ ? window_->forget() : offscreen_->forget();
            last_ = std::move(delivery->frame);
            if (window_)
                window_->set_buttons(link.buttons());
            if (delivery->is_last)
                return;
            window_ ? window_->draw(*last_) : static_cast<void>(offscreen_->draw(*last_));
            if (link.may_show())
                show(delivery->round);
            else
                ++dropped_;
        }
    }

    void show(std::uint64_t round) {
        if (window_)
            window_->swap();
        ++shown_;
        if (frame_file_)
            frame_file_->write(to_text({{"round", round},
                                        {"step", last_->step},
                                        {"time", rounded(last_->time)},
                                        {"wall_time", rounded(wall_time_now())}}));
    }

    const ChannelArguments& arguments_;
    std::ostream& notes_;
    Interruption interruption_;
    std::optional<LineFile> frame_file_;
    ViewOptions view_;
    std::optional<Window> window_;
    std::optional<OffscreenRenderer> offscreen_;
    std::optional<Frame> last_;
    Clock::time_point polled_ = Clock::now();
    bool has_quit_ = false;
    bool is_lost_ = false;
    std::size_t shown_ = 0;
    std::size_t dropped_ = 0;
};

} // namespace

int view_command(const ChannelArguments& arguments, const Console& console) {
    require_viewer("a visual channel");
    ServiceAddress address = ServiceAddress::from(arguments.address);
    if (!arguments.token.empty())
        address.token = arguments.token;
    check_outputs("", {}, std::array{arguments.screenshot, arguments.frames});
    ChannelArguments settled_arguments = arguments;
    if (!arguments.headless && !has_display()) {
        if (arguments.screenshot.empty() && arguments.frames.empty())
            throw InputError("there is no display to open a window on; add --headless to draw without one");
        settled_arguments.headless = true;
    }
    VisualChannel channel(settled_arguments, console.err);
    try {
        channel.run(address);
    } catch (const InputError&) {
        channel.finish(); // the picture of the last frame is still wanted
        throw;
    }
    const Json result = channel.finish();
    console.out << (arguments.json ? to_text(result)
                                   : fmt::format("Showed {} frames, and dropped {}", to_text(result["shown"]),
                                                 to_text(result["dropped"])))
                << '\n';
    return exit_status::done;
}

} // namespace roadloom
