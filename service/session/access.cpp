#include "service/session/access.hpp"

#include "base/diagnostic.hpp"
#include "base/text.hpp"

#include <arpa/inet.h>
#include <fmt/format.h>
#include <netdb.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <random>

namespace roadloom {
namespace {

constexpr std::string_view token_letters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_.~";

/// IPv4 where a name has both.
std::string in_numbers(std::string address) {
    if (address.starts_with('[') && address.ends_with(']'))
        address = address.substr(1, address.size() - 2);
    for (const int family : {AF_INET, AF_INET6}) {
        const addrinfo hints{.ai_family = family};
        addrinfo* found = nullptr;
        if (getaddrinfo(address.c_str(), nullptr, &hints, &found) != 0)
            continue;
        std::array<char, NI_MAXHOST> numbers{};
        getnameinfo(found->ai_addr, found->ai_addrlen, numbers.data(), numbers.size(), nullptr, 0, NI_NUMERICHOST);
        freeaddrinfo(found);
        return numbers.data();
    }
    throw InputError(in_quotes(address) + " is no address to listen on; 0.0.0.0 stands for all of this machine's");
}

std::string new_token() {
    std::random_device source;
    return fmt::format("{:08x}{:08x}{:08x}{:08x}", source(), source(), source(), source());
}

} // namespace

bool Access::admits(std::string_view given) const {
    unsigned difference = given.size() == token.size() ? 0 : 1;
    for (std::size_t index = 0; index < token.size(); ++index)
        difference |= static_cast<unsigned char>(token[index] ^ (index < given.size() ? given[index] : 0));
    return token.empty() || difference == 0;
}

Access settled(Access access) {
    const std::string& token = access.token;
    if (!token.empty() && (token.size() < Access::shortest_token || token.size() > Access::longest_token ||
                           token.find_first_not_of(token_letters) != std::string::npos))
        throw InputError(fmt::format("a token has {} to {} letters, digits or any of -_.~", Access::shortest_token,
                                     Access::longest_token));
    access.hosts.push_back(access.address);
    access.address = in_numbers(access.address);
    if (is_loopback(access.address))
        return access;
    if (std::array<char, 256> name{}; gethostname(name.data(), name.size() - 1) == 0)
        access.hosts.insert(access.hosts.end(), {name.data(), name.data() + std::string(".local")});
    if (token.empty())
        access.token = new_token();
    return access;
}

bool is_loopback(const std::string& address) {
    in_addr four{};
    in6_addr six{};
    return (inet_pton(AF_INET, address.c_str(), &four) == 1 && ntohl(four.s_addr) >> 24 == IN_LOOPBACKNET) ||
           (inet_pton(AF_INET6, address.c_str(), &six) == 1 && IN6_IS_ADDR_LOOPBACK(&six));
}

std::string with_port(const std::string& address, int port) {
    return address.find(':') == std::string::npos ? fmt::format("{}:{}", address, port)
                                                  : fmt::format("[{}]:{}", address, port);
}

} // namespace roadloom
