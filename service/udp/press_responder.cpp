#include "service/udp/press_responder.hpp"

#include <fmt/format.h>

namespace roadloom {
namespace {

constexpr double oldest_press = 5;           // s of age, and for which a repeat is known as one
constexpr std::size_t most_remembered = 256; // presses
constexpr std::size_t most_told = 16;        // reasons for a refusal

} // namespace

udp::Header PressResponder::answer(std::span<const std::byte> packet, const udp::SocketAddress& sender) {
    const auto request = udp::packet_in<udp::PressRequest>(packet);
    udp::Header answer{.magic = udp::press_answer_letters, .sequence = request.sequence};
    if (packet.size() != sizeof(request) || (request.flags & ~udp::press_flag::all) != 0) {
        answer.status = udp::Status::malformed;
    } else if (!access_.admits(udp::text_of(request.token))) {
        answer.status = udp::Status::wrong_token;
    } else {
        answer.status = take(request, sender);
        answer.phase = static_cast<std::uint32_t>(session_.published()->phase);
    }
    return answer;
}

udp::Status PressResponder::take(const udp::PressRequest& request, const udp::SocketAddress& sender) {
    const Clock::time_point now = Clock::now();
    if (std::ranges::any_of(taken_, [&](const Taken& each) {
            return each.sequence == request.sequence && each.sender == sender &&
                   seconds_between(each.at, now) <= oldest_press;
        }))
        return udp::Status::late;
    if (session_.published()->phase != Phase::running)
        return udp::Status::refused;
    try {
        if (!(request.age >= 0 && request.age <= oldest_press))
            throw InputError(fmt::format("its age must be between 0 and {} s", oldest_press));
        const bool has_value = (request.flags & udp::press_flag::has_value) != 0;
        session_.press({std::string(udp::text_of(request.button)), session_.drive_time(now) - request.age,
                        has_value ? std::optional(request.value) : std::nullopt, request.stimulus});
    } catch (const InputError& error) {
        tell_once(error.diagnostics().front().message);
        return udp::Status::refused;
    }
    taken_.push_back({sender, request.sequence, now});
    if (taken_.size() > most_remembered)
        taken_.pop_front();
    return udp::Status::taken;
}

void PressResponder::tell_once(const std::string& trouble) {
    if (told_.size() < most_told && told_.insert(trouble).second)
        session_.notice("warning: a press over UDP is refused: " + trouble);
}

} // namespace roadloom
