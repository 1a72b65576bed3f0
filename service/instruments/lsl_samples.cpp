#include "service/instruments/lsl_samples.hpp"

#include "base/text.hpp"

#include <charconv>

namespace roadloom {

std::size_t channels_needed(const Protocol& protocol, const Stream& stream) {
    std::size_t needed = 0;
    for (const StreamChannel& channel : stream.channels)
        needed = std::max(needed, channel.index + 1);
    if (protocol.gaze && protocol.gaze->stream == stream.name)
        needed = std::max({needed, protocol.gaze->x + 1, protocol.gaze->y + 1});
    return needed;
}

std::vector<double> numbers_in_marker(std::string_view text) {
    std::vector<double> numbers;
    for (std::size_t from = 0; from <= text.size();) {
        const std::size_t to = std::min(text.find('\t', from), text.size());
        const std::string_view word = trimmed(text.substr(from, to - from));
        double number = 0;
        const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), number);
        if (error != std::errc() || end != word.data() + word.size() || !std::isfinite(number))
            return {};
        numbers.push_back(number);
        from = to + 1;
    }
    return numbers;
}

} // namespace roadloom
