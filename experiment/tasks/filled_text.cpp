#include "experiment/tasks/filled_text.hpp"

#include <fmt/format.h>

namespace roadloom {

namespace {

std::string shown_value(const Network& network, std::size_t variable, double value) {
    const auto& [name, initial, dimension, is_streamed] = network.variables[variable];
    if (const Factor* factor = network.design.factor_named(name); factor != nullptr && factor->word_of(value))
        return *factor->word_of(value);
    const double speed_factor = network.country->speed_unit == SpeedUnit::mph ? 3.6 / 1.609344 : 3.6;
    const double shown = dimension == Dimension::speed   ? value * speed_factor
                         : dimension == Dimension::angle ? value * 180 / pi
                                                         : value;
    return fmt::format("{:.10g}", std::round(shown * 100) / 100 + 0.0); // adding 0 turns -0 into 0
}

} // namespace

std::string filled_text(std::string_view text, const Network& network, const OperandValues& values) {
    std::string filled;
    for (std::size_t close = text.find('}'); close != std::string_view::npos; close = text.find('}')) {
        const std::size_t open = text.rfind('{', close);
        const auto variable = open != std::string_view::npos
                                  ? network.variable_named(text.substr(open + 1, close - open - 1))
                                  : std::nullopt;
        filled += text.substr(0, variable ? open : close + 1);
        if (variable)
            filled += shown_value(network, *variable, values({Operand::Kind::variable, *variable}));
        text.remove_prefix(close + 1);
    }
    return filled += text;
}

} // namespace roadloom
