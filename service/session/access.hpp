// Access control, the same for every endpoint.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

namespace roadloom {

inline constexpr int usual_port = 7700;

struct Access {
    static constexpr std::size_t shortest_token = 8;
    static constexpr std::size_t longest_token = 32;

    std::string address = "127.0.0.1"; ///< to listen on
    std::string token;                 ///< asked of everyone, unless it is empty
    std::vector<std::string> hosts;    ///< further names that this machine goes by

    /// Compares in constant time, so that timing does not leak the token.
    bool admits(std::string_view given) const;
};

/// Gives the address as numbers and, beyond loopback, makes a token where there is none. Throws InputError.
Access settled(Access access);

/// The address must be numeric.
bool is_loopback(const std::string& address);

/// "address:port", with brackets around an IPv6 address.
std::string with_port(const std::string& address, int port);

} // namespace roadloom
