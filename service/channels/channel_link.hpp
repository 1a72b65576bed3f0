#pragma once

#include "osg_viewer/viewer.hpp"

#include <memory>

namespace roadloom {

struct ServiceAddress {
    std::string host;
    int port = 0; ///< of HTTP
    std::string token;

    /// From "host", "host:port" or the address that `serve` prints. Throws InputError.
    static ServiceAddress from(std::string_view text);
};

/// The service cannot be reached, or has fallen silent. It may come back.
class LinkLost : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// A visual channel's connection to the service. Its calls throw LinkLost, or InputError where the service refuses.
class ChannelLink {
public:
    struct Delivery {
        Frame frame;
        std::uint64_t round = 0;
        std::uint64_t drive = 0; ///< another number means that all ids start anew
        bool is_last = false;    ///< the service has ended
    };

    ChannelLink(const ServiceAddress& address, const std::string& name);
    ~ChannelLink();

    const Rig& rig() const;
    /// Those that have a key, as of the last delivery.
    const std::vector<Button>& buttons() const;

    /// Nothing where none has come within a tenth of a second.
    std::optional<Delivery> next(const std::optional<Controls>& keys = {});
    /// After drawing a delivery. Waits for the other channels, and returns whether it is to be shown.
    bool may_show();
    /// Of what has happened in the channel's window.
    void tell(std::span<const TimedPress> presses, std::span<const FirstShowing> showings);

private:
    struct State;
    std::unique_ptr<State> state_;
};

} // namespace roadloom
